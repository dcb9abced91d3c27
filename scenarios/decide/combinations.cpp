#include "scenarios/decide/combinations.hpp"

#include <algorithm>

#include "scenarios/experiment/effort.hpp"
#include "scenarios/experiment/planning.hpp"
#include "scenarios/experiment/whole_run.hpp"
#include "scenarios/experiment/wire.hpp"
#include "sim/engine/simulate.hpp"
#include "sim/model/costs.hpp"

namespace shoptwin {
namespace {

/// More than the scenario's own, so that a true gain seldom fails its confirmation by chance.
constexpr int kFreshForEachOwn = 2;
/// Fewer say too little of their own spread.
constexpr std::size_t kFewestInARace = 4;

/// Its mean is above the other's by more than half of the 95% interval, which is about one standard error.
bool has_lost(const std::vector<double>& values, const std::vector<double>& to_beat) {
  if (values.size() < kFewestInARace) return false;
  const Estimate lead = paired_difference(values, to_beat);
  return lead.mean > lead.ci95.value_or(0) / 2;
}

std::vector<double> each_plus(std::vector<double> values, double amount) {
  for (double& value : values) value += amount;
  return values;
}

/// Machine hours, tools and lateness, with the lateness of the orders that were done within the warm-up.
double cost_from_the_start(const Shop& shop, const Outcome& outcome) {
  double cost = running_costs(shop, outcome).total;
  for (const OrderId id : shop.orders.ids()) {
    const Order& order = shop.orders[id];
    if (!outcome.counts(id, shop.warmup))
      cost += order.late_cost * seconds(tardiness(order, outcome.orders[id], outcome.end)) / seconds(kDay);
  }
  return cost;
}

double figure_from_the_start(ShopObjective objective, const Shop& shop, const Outcome& outcome) {
  if (objective == ShopObjective::cost) return cost_from_the_start(shop, outcome);
  const Lateness lateness = lateness_from_the_start(shop, outcome);
  return objective == ShopObjective::late ? lateness.orders : lateness.tardiness_s;
}

/// Work that moves to a machine without a rate looks like a saving, but only where other machines have one.
std::vector<std::string> added_without_rates(const Shop& shop, const Shop& base) {
  std::vector<std::string> names;
  for (const Crew& crew : shop.crews) {
    if (crew.hourly_rate == 0 && std::ranges::count(base.crews, crew.name, &Crew::name) == 0)
      names.push_back("crew " + crew.name);
  }
  if (std::ranges::none_of(base.machines, [](const MachineGroup& group) { return group.hourly_rate > 0; }))
    return names;
  for (const MachineGroup& group : shop.machines) {
    if (group.hourly_rate == 0 && std::ranges::count(base.machines, group.name, &MachineGroup::name) == 0)
      names.push_back("machine " + group.name);
  }
  return names;
}

}  // namespace

std::vector<double> TrialFigures::running_costs() const { return each_plus(work_cost, outlay.standing); }

std::vector<double> TrialFigures::costs() const {
  std::vector<double> all = running_costs();
  for (std::size_t i = 0; i < all.size(); ++i) all[i] += late_cost[i];
  return all;
}

std::vector<double> TrialFigures::in_window(ShopObjective objective) const {
  if (objective == ShopObjective::cost) return each_plus(costs(), outlay.counted_price);
  return objective == ShopObjective::late ? orders : tardiness_s;
}

std::vector<double> TrialFigures::of(ShopObjective objective) const {
  if (whole_run.empty()) return in_window(objective);
  return each_plus(whole_run, objective == ShopObjective::cost ? outlay.standing + outlay.counted_price : 0);
}

double reading_ns(const Shop& shop) {
  constexpr double kScenarioNs = 100'000;
  constexpr double kOrderNs = 8000;
  constexpr double kStepNs = 15'000;
  double effort = kScenarioNs + kOrderNs * count_of(shop.orders);
  for (const Product& part : shop.parts) effort += kStepNs * count_of(part.operations);
  return effort;
}

Estimate paired_difference(const std::vector<double>& a, const std::vector<double>& b) {
  const std::size_t count = a.size() == 1 || b.size() == 1 ? a.size() * b.size() : std::min(a.size(), b.size());
  std::vector<double> differences;
  for (std::size_t i = 0; i < count; ++i) differences.push_back(a[i % a.size()] - b[i % b.size()]);
  return estimate(differences);
}

Combinations::Combinations(const Document& document, const Run& base, const std::vector<Option>& options,
                           ShopObjective objective, const Execution& execution)
    : document_(document),
      base_(base),
      options_(options),
      objective_(objective),
      execution_(execution),
      span_(base.paid_until),
      pool_(execution.jobs, [this](const std::string& request) {
        Trial trial;
        Sample sample = Sample::own;
        Instant span{};
        unpack(request, trial.combination, trial.to_beat, sample, span);
        return packed(simulated(trial, sample, span));
      }) {}

Node Combinations::overlay(const Combination& combination) const {
  std::vector<const Option*> taken;
  for (const int option : combination) taken.push_back(&options_[option]);
  return overlay_of(taken, base_.scenario());
}

double Combinations::price(const Combination& combination) const {
  double sum = 0;
  for (const int option : combination) sum += options_[option].price;
  // To the hundredth of a cent, so that sums which are equal on paper tie.
  constexpr double kParts = 10'000;
  return std::round(sum * kParts) / kParts;
}

Run Combinations::planned(const Combination& combination) const {
  Problems repeated;
  Run run;
  run.variant = read_base(document_.with(overlay(combination), repeated), repeated);
  check_for_simulation(run.scenario(), repeated);
  repeated.stop_on_errors();
  Execution alone;
  alone.known_plans = execution_.known_plans;
  make_plans({&run, 1}, {}, alone);
  if (run.findings.empty()) check_fit(run, repeated);
  repeated.stop_on_errors();
  return run;
}

TrialFigures Combinations::simulated(const Trial& trial, Sample sample, Instant span) const {
  TrialFigures figures{.effort_ns = reading_ns(base_.shop())};
  Run run;
  try {
    run = planned(trial.combination);
  } catch (const InputError& error) {
    run.findings = error.diagnostics;
    std::erase_if(run.findings, [](const Diagnostic& one) { return one.severity != Severity::error; });
  }
  if (!run.findings.empty()) return {.effort_ns = figures.effort_ns, .obstacle = run.findings.front().message};
  const Scenario& scenario = run.scenario();
  figures.outlay.standing = standing_costs(scenario.shop, span).total;
  for (const int option : trial.combination) figures.outlay.counted_price += options_[option].price_for(span);
  if (sample == Sample::none) return figures;
  figures.unrated = added_without_rates(scenario.shop, base_.shop());
  RouteBook book(scenario.shop);
  const Schedule schedule = schedule_of(run, book);
  const Shop& base = base_.shop();
  const bool needs_whole_run = may_cut_orders_off(base) || (base.warmup > kNoTime && !base.orders.empty());
  const int first = sample == Sample::own ? 1 : scenario.replications + 1;
  const int count = !scenario.has_chance ? 1 : scenario.replications * (sample == Sample::own ? 1 : kFreshForEachOwn);
  for (int number = first;
       number < first + count && (trial.to_beat.empty() || !has_lost(figures.of(objective_), trial.to_beat));
       ++number) {
    const Replication one = simulate(book, schedule, {scenario.seed, number});
    figures.effort_ns += effort_ns(one);
    if (one.ending != Replication::Ending::finished) return {.effort_ns = figures.effort_ns, .obstacle = one.obstacle};
    figures.orders.push_back(static_cast<double>(one.outcome.orders_late));
    figures.tardiness_s.push_back(one.outcome.tardiness_s);
    const Costs costs = running_costs(scenario.shop, one.outcome);
    figures.late_cost.push_back(costs.parts[static_cast<std::size_t>(CostKind::lateness)]);
    figures.work_cost.push_back(costs.total - figures.late_cost.back());
    if (!needs_whole_run) continue;
    const Outcome whole = outcome_when_all_done(book, schedule, {scenario.seed, number}, one.outcome);
    if (one.outcome.orders_open > 0) figures.effort_ns += effort_ns(one, whole);
    figures.whole_run.push_back(figure_from_the_start(objective_, scenario.shop, whole));
  }
  return figures;
}

std::vector<TrialFigures> Combinations::run(const std::vector<Trial>& trials, Sample sample, std::string_view work) {
  std::vector<std::string> requests;
  requests.reserve(trials.size());
  for (const Trial& trial : trials) requests.push_back(packed(trial.combination, trial.to_beat, sample, span_));
  std::vector<TrialFigures> all(trials.size());
  double finished = 0;
  pool_.run(requests, [&](std::size_t i, std::string answer) {
    unpack(std::move(answer), all[i]);
    if (!work.empty()) execution_.progress(work, ++finished / count_of(trials));
  });
  return all;
}

}  // namespace shoptwin
