#include "scenarios/optimize/advising.hpp"

#include <algorithm>

#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/load/advice.hpp"
#include "scenarios/optimize/dates.hpp"
#include "scenarios/optimize/trials.hpp"

namespace shoptwin {
namespace {

/// Its own, or if it has lists, their starts; on the rule's scale, where that changes nothing today.
Dates lasting_dates(const Problem& problem, const Candidate& candidate, bool has_lists) {
  const bool meets_the_rule =
      !problem.shop.arrivals.empty() || std::ranges::any_of(candidate.dates, &std::vector<Instant>::empty);
  if (!has_lists && (candidate.dates.empty() || meets_the_rule)) return candidate.dates;
  Trials trials(problem, {});
  const Schedule schedule = trials.schedule(candidate);
  const Replication run = simulate(trials.book, schedule, {problem.scenario.seed, 1}, {.visits = true});
  if (run.ending != Replication::Ending::finished) return candidate.dates;
  return spread_like(has_lists ? starts_in(problem.shop, schedule, run) : candidate.dates,
                     dates_by_rule(problem.shop, schedule, run));
}

/// All that the candidate needs and the user has not given. A routing on its usual machines needs no plan, but a
/// sequence can be checked only against one.
Advice advice_of(const Problem& problem, const Plans& plans, const Candidate& candidate) {
  const Scenario& scenario = problem.scenario;
  const Shop& shop = problem.shop;
  Advice advice;
  Dispatching& dispatching = advice.dispatching;
  dispatching.rule = candidate.rule;
  if (candidate.sequence != problem.by_rule.sequence)
    dispatching.sequence.assign(candidate.sequence.begin(), candidate.sequence.end());
  if (candidate.preference != problem.by_rule.preference) dispatching.preference = candidate.preference;
  const Dates dates =
      lasting_dates(problem, candidate, !dispatching.sequence.empty() || !dispatching.preference.empty());
  dispatching.dates.assign(dates.begin(), dates.end());
  const auto has_choice = [](const Operation& step) { return step.machines.size() > 1 && !step.planned; };
  const auto needs_plan = [&](PartId id) {
    const Product& part = shop.parts[id];
    return !part.routed || (!dispatching.sequence.empty() && std::ranges::any_of(part.operations, has_choice));
  };
  for (const auto& [part, used] : plans.of_parts) {
    const std::optional<GivenPlan>& given = scenario.plans[part];
    if (given ? given->is_advised : needs_plan(part) || candidate.arrivals.contains(part))
      advice.of_parts[part] = used.plan;
  }
  for (const auto& [order, used] : plans.of_orders) {
    const auto given = scenario.order_plans.find(order);
    const PartId part = shop.orders[order].part;
    const bool is_usual = shop.parts[part].owner && !candidate.orders.contains(order) && !needs_plan(part);
    if (given != scenario.order_plans.end() ? given->second.is_advised : !is_usual) advice.of_orders[order] = used.plan;
  }
  return advice;
}

}  // namespace

std::string overlay_of(const Problem& problem, const Plans& plans, const Candidate& candidate) {
  Table<OrderId, int> setups;
  for (const OrderId id : problem.shop.orders.ids()) setups.add(count_of(plans.of(problem.shop, id)));
  return yaml_document(advice_overlay(problem.shop, advice_of(problem, plans, candidate), setups));
}

}  // namespace shoptwin
