#include "scenarios/optimize/replanning.hpp"

#include <algorithm>
#include <set>
#include <span>

#include "planner/core/sorting.hpp"
#include "planner/search/cheap_plans.hpp"
#include "scenarios/optimize/tuning.hpp"

namespace shoptwin {
namespace {

const Plan& baseline_plan(const Problem& problem, PartId part) {
  const std::vector<OrderId>& orders = problem.free_orders_of[part];
  return orders.empty() ? problem.baseline.plans.of(problem.shop, part).plan
                        : problem.baseline.plans.of(problem.shop, orders.front());
}

/// The part without those alternatives that scrap more than the one that any of its plans in the baseline has. Scrap
/// saves all later work, so they would look like a gain.
Part without_more_scrap(const Problem& problem, PartId id) {
  const Product& product = problem.shop.parts[id];
  Part part = product;
  std::vector<const Plan*> plans{&baseline_plan(problem, id)};
  for (const OrderId order : problem.free_orders_of[id])
    plans.push_back(&problem.baseline.plans.of(problem.shop, order));
  for (const std::vector<OperationId>& alternatives : product.one_of) {
    double least = 1;
    for (const Plan* plan : plans) {
      for (const Setup& setup : *plan) {
        for (const Cut& cut : setup.cuts) {
          if (contains(alternatives, cut.operation)) least = std::min(least, product.operations[cut.operation].scrap);
        }
      }
    }
    for (const OperationId one : alternatives) {
      if (product.operations[one].scrap > least) part.operations[one].machines.clear();
    }
  }
  return part;
}

/// The cheapest routes by `money` for the part's smallest, mean and largest lot, and the next cheapest for the mean.
std::vector<Plan> plans_by_money(const Problem& problem, PartId id, const Part& part, const SearchSettings& settings) {
  const double mean_size = problem.scenario.lot_sizes[id];
  double smallest = mean_size;
  double largest = mean_size;
  for (const OrderId order : problem.free_orders_of[id]) {
    smallest = std::min<double>(smallest, problem.shop.orders[order].lot_size);
    largest = std::max<double>(largest, problem.shop.orders[order].lot_size);
  }
  std::vector<Plan> plans;
  for (const double size : std::set{smallest, mean_size, largest}) {
    const Planned cheapest = cheapest_plan(part, problem.shop, size, settings);
    if (cheapest.status != Planned::Status::planned) break;
    plans.push_back(cheapest.plan);
    if (size != mean_size) continue;
    const std::vector<Plan> next = next_cheapest_plans(part, problem.shop, size, cheapest.plan, settings);
    plans.insert(plans.end(), next.begin(), next.begin() + std::min(count_of(next), tuning::kNextCheapestRoutes));
  }
  return plans;
}

bool has_several_tools(const Product& part) {
  return std::ranges::any_of(part.operations, [](const Operation& step) { return step.tools.size() > 1; });
}

}  // namespace

PlanPool first_pool(const Problem& problem) {
  PlanPool pool;
  for (const PartId part : problem.free_parts) pool[part] = {baseline_plan(problem, part)};
  return pool;
}

std::vector<PartId> parts_to_plan(const Problem& problem, const Candidate& best, const Prices& prices, int round,
                                  RandomStream& random) {
  std::vector<std::pair<double, PartId>> drawn;
  for (const PartId part : problem.plans_again ? problem.free_parts : std::vector<PartId>()) {
    const Product& product = problem.shop.parts[part];
    // A routing's steps move from group to group without the planner.
    if (round > 0 && product.routed && !has_several_tools(product) && !contains(problem.free_arrivals, part)) continue;
    double paid = 0;
    for (const OrderId id : problem.free_orders_of[part])
      paid += price_of(problem, part, problem.plan_in(best, id), problem.shop.orders[id].pieces(), prices);
    const bool is_aimed = problem.feedback && problem.free_arrivals.empty();
    drawn.emplace_back(random.tolerance() / (is_aimed ? paid + 1 : 1), part);
  }
  std::ranges::sort(drawn);
  drawn.resize(std::min(count_of(drawn), round == 0 ? tuning::kPartsInFirstRound : tuning::kPartsARound));
  std::vector<PartId> parts;
  for (const auto& [draw, part] : drawn) parts.push_back(part);
  return parts;
}

std::vector<Plan> plans_at_prices(const Problem& problem, PartId id, const Prices& prices, int round,
                                  RandomStream& random) {
  const Part part = without_more_scrap(problem, id);
  SearchSettings settings;
  settings.seed = random.below(std::numeric_limits<int>::max());
  settings.drops = problem.scenario.drops;
  settings.drops.iterations.reset();
  const double operations = std::min(count_of(part.operations), tuning::kLargePart);
  settings.effort = std::min(tuning::kMostPlanningEffort, tuning::kPlanningEffort / std::pow(operations, 3));
  // The first round needs a choice at once; later ones add what the new prices favour.
  std::vector<Plan> plans = distinct_plans(part, problem.shop, problem.scenario.lot_sizes[id], prices,
                                           round == 0 ? tuning::kPlansAtFirst : tuning::kPlansLater, settings);
  if (round == 0 && problem.objective == ShopObjective::cost)
    std::ranges::move(plans_by_money(problem, id, part, settings), std::back_inserter(plans));
  return plans;
}

void add_to_pool(const Problem& problem, PartId part, const std::vector<Plan>& plans, const Prices& prices,
                 PlanPool& pool) {
  std::vector<Plan>& known = pool[part];
  for (const Plan& plan : plans) {
    if (!contains(known, plan)) known.push_back(plan);
  }
  sort_stably(std::span(known.begin() + 1, known.end()), {}, [&](const Plan& plan) {
    return price_of(problem, part, plan, problem.scenario.lot_sizes[part], prices);
  });
  known.resize(std::min(count_of(known), tuning::kPlansAPart));
}

}  // namespace shoptwin
