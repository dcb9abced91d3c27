#include "planner/model/objective.hpp"

#include <set>

#include "planner/model/indexing.hpp"
#include "planner/model/lot_cost.hpp"

namespace shoptwin {
namespace {

/// A plan that scraps more than another must begin more pieces to give as many. Otherwise its scrap would look like a
/// saving.
double money_for_lot(const Part& part, const Plan& plan, std::span<const CompiledSetup> setups, double lot_size) {
  const double more = std::max(best_yield(part), kLeastYield) / std::max(yield_of(part, plan), kLeastYield);
  double money = 0;
  for (const OwnCost& cost : mean_lot_cost(part, setups, tidy_pieces(lot_size * more))) money += cost.total();
  return money;
}

/// The seconds for which a lot of so many pieces is indexed in a setup.
double indexing_s(const CompiledSetup& compiled, const Setup& setup, double pieces) {
  const MachineGroup& group = *compiled.group;
  if (group.index_time.always_zero()) return 0;
  const Indexes indexes = indexes_of(setup);
  const double loads = std::max(1.0, std::ceil(pieces / compiled.pieces_per_load));
  return (indexes.between_cuts * loads + (indexes.turns_back ? turns_back_in(group, loads) : 0)) *
         seconds(group.paced(group.index_time.mean()));
}

}  // namespace

Prices Prices::of_time(const Equipment& equipment) {
  Prices prices;
  prices.machines.assign(equipment.machines.size(), 1.0);
  prices.fixtures.assign(equipment.fixtures.size(), 0.0);
  prices.tools.assign(equipment.tools.size(), 0.0);
  return prices;
}

double Prices::of_tool_loads(const CompiledSetup& setup) const {
  int pockets = 0;
  for (const ToolNeed& need : setup.tools) pockets += need.pockets;
  return pockets * of_tool_load(setup.machine);
}

double PlanFigures::value(Objective objective) const {
  if (objective == Objective::setups) return setups;
  return objective == Objective::time ? lot_s : cost;
}

bool has_nothing_to_count(const Part& part, const Equipment& equipment, const Goal& goal) {
  using std::ranges::any_of;
  const auto has_price = [&](const Operation& operation) {
    const auto is_priced = [&](ToolId tool) { return equipment.tools[tool].cost_per_operation > 0; };
    return any_of(operation.machines,
                  [&](const MachineOption& on) { return equipment.machines[on.machine].cost_per_operation > 0; }) ||
           any_of(operation.tools, is_priced) || any_of(operation.tool_set, is_priced, &SetTool::tool);
  };
  return goal.objective == Objective::cost &&
         goal.costs.setup + goal.costs.machine_change + goal.costs.tool_change == 0 &&
         !any_of(part.operations, has_price);
}

PlanFigures measure(const Part& part, const Equipment& equipment, const Goal& goal, const Plan& plan) {
  PlanFigures figures;
  figures.setups = count_of(plan);
  std::set<std::string_view> begun;
  const Table<OperationId, std::string_view> features = features_for_splits(part);
  GroupId machine;
  ToolId tool;
  std::vector<CompiledSetup> setups;
  for (const Setup& setup : plan) {
    const CompiledSetup& compiled = setups.emplace_back(part, equipment, setup);
    std::set<std::string_view> touched;
    if (machine && machine != setup.machine) ++figures.machine_changes;
    for (const Cut& cut : setup.cuts) {
      const Operation& operation = part.operations[cut.operation];
      const auto cut_with = [&](ToolId next) {
        if (machine && (machine != setup.machine || tool != next)) ++figures.tool_changes;
        machine = setup.machine;
        tool = next;
      };
      figures.cost += equipment.machines[setup.machine].cost_per_operation;
      operation.for_each_tool(cut.tool, [&](ToolId one) { figures.cost += equipment.tools[one].cost_per_operation; });
      if (operation.tool_set.empty()) cut_with(cut.tool);
      for (const SetTool& one : operation.tool_set) cut_with(one.tool);
      figures.piece_s +=
          seconds(operation.time_on(machine)) + seconds(operation.on(machine).time_per_load) / compiled.pieces_per_load;
      if (!operation.feature.empty()) touched.insert(features[cut.operation]);
    }
    for (const std::string_view feature : touched) {
      if (!begun.insert(feature).second) ++figures.splits;
    }
    figures.piece_s += seconds(compiled.mean_loading()) + indexing_s(compiled, setup, goal.lot_size) / goal.lot_size;
  }
  figures.cost += goal.costs.setup * figures.setups + goal.costs.machine_change * figures.machine_changes +
                  goal.costs.tool_change * figures.tool_changes;
  if (goal.objective == Objective::money) figures.cost = money_for_lot(part, plan, setups, goal.lot_size);
  // Sums of decimal fractions pick up binary dust, which would show in the output.
  figures.cost = std::round(figures.cost * 1e9) / 1e9;
  figures.lot_s = lot_seconds(setups, goal.lot_size);
  return figures;
}

}  // namespace shoptwin
