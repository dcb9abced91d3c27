#include "planner/search/cheap_plans.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "planner/core/sorting.hpp"
#include "planner/model/plan_rules.hpp"

namespace shoptwin {

std::vector<GroupId> machines_of(const Plan& plan) {
  std::vector<GroupId> machines;
  for (const Setup& setup : plan) machines.push_back(setup.machine);
  return machines;
}

Part without_machines(Part part, const std::vector<GroupId>& machines) {
  for (Operation& operation : part.operations) {
    std::erase_if(operation.machines, [&](const MachineOption& on) { return contains(machines, on.machine); });
    if (contains(machines, operation.planned)) operation.planned = {};
  }
  return part;
}

OperationId first_without_machine(const Part& part) {
  const auto has_none = [&](OperationId id) { return part.operations[id].machines.empty(); };
  for (const OperationId id : part.operations.ids()) {
    const auto group = std::ranges::find_if(part.one_of, [&](const auto& some) { return contains(some, id); });
    if (group == part.one_of.end() ? has_none(id) : std::ranges::all_of(*group, has_none)) return id;
  }
  return {};
}

Planned cheapest_plan(const Part& part, const Equipment& equipment, double lot_size, const SearchSettings& settings) {
  Part on_any_candidate = part;
  for (Operation& step : on_any_candidate.operations) step.planned = {};
  return plan_part(on_any_candidate, equipment, {Objective::money, {}, lot_size, {}}, settings);
}

std::vector<Plan> next_cheapest_plans(const Part& part, const Equipment& equipment, double lot_size,
                                      const Plan& cheapest, const SearchSettings& settings) {
  const std::vector<GroupId> route = machines_of(cheapest);
  std::map<std::vector<GroupId>, std::pair<double, Plan>> best_by_route;
  const auto offer = [&](Plan plan) {
    const std::vector<GroupId> machines = machines_of(plan);
    if (machines == route) return;
    const double cost = measure(part, equipment, {Objective::money, {}, lot_size, {}}, plan).cost;
    const auto known = best_by_route.find(machines);
    if (known == best_by_route.end() || cost < known->second.first) best_by_route[machines] = {cost, std::move(plan)};
  };
  for (std::size_t place = 0; place < cheapest.size(); ++place) {
    for (const GroupId alternate : alternates_of(part, equipment, cheapest[place])) {
      Plan moved = cheapest;
      moved[place].machine = alternate;
      offer(std::move(moved));
    }
  }
  for (const GroupId machine : std::set(route.begin(), route.end())) {
    const Part narrowed = without_machines(part, {machine});
    if (first_without_machine(narrowed)) continue;
    Planned planned = cheapest_plan(narrowed, equipment, lot_size, settings);
    if (planned.status == Planned::Status::planned) offer(std::move(planned.plan));
  }

  std::vector<std::pair<double, Plan>> found;
  for (auto& [machines, cost_and_plan] : best_by_route) found.push_back(std::move(cost_and_plan));
  sort_stably(found, {}, &std::pair<double, Plan>::first);
  std::vector<Plan> plans;
  for (auto& [cost, plan] : found) plans.push_back(std::move(plan));
  return plans;
}

}  // namespace shoptwin
