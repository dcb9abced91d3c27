#include "planner/objective.hpp"

#include <set>

namespace shoptwin {

Prices Prices::of_time(const Equipment& equipment) {
  Prices prices;
  prices.machines.assign(equipment.machines.size(), 1.0);
  prices.fixtures.assign(equipment.fixtures.size(), 0.0);
  prices.tools.assign(equipment.tools.size(), 0.0);
  return prices;
}

double PlanFigures::value(Objective objective) const {
  if (objective == Objective::setups) return setups;
  return objective == Objective::cost ? cost : lot_s;
}

double setup_seconds(const Part& part, const Equipment& equipment, const Setup& setup, double pieces) {
  const FixtureId fixture = part.fixture_of(setup.clamping);
  Duration once = equipment.changeover(setup.machine, fixture);
  Duration each = equipment.loading(setup.machine, fixture);
  ToolId first;
  ToolId spindle;
  int changes_a_load = 0;
  for (const Cut& cut : setup.cuts) {
    const MachineOption times = part.operations[cut.operation].on(setup.machine);
    once += times.setup_time + times.lot_time;
    each += times.time;
    if (!cut.tool) continue;
    if (!first) first = spindle = cut.tool;
    if (cut.tool != spindle) ++changes_a_load;
    spindle = cut.tool;
  }
  // Each load after the first begins by fetching the first tool back.
  const double loads = std::max(1.0, std::ceil(pieces / part.pieces_per_load(setup.clamping)));
  const double changes = changes_a_load * loads + (spindle == first ? 0 : loads - 1);
  return seconds(once) + pieces * seconds(each) + changes * seconds(equipment.tool_change(setup.machine));
}

MeanGap gap_after(const Part& part, const Equipment& equipment, const Setup& setup) {
  Duration wait{};
  std::optional<Duration> move;
  for (const Cut& cut : setup.cuts) {
    wait = std::max(wait, part.operations[cut.operation].wait);
    move = std::max(move, part.operations[cut.operation].move);
  }
  return {wait, move.value_or(equipment.move_time)};
}

PlanFigures measure(const Part& part, const Equipment& equipment, const Goal& goal, const Plan& plan) {
  PlanFigures figures;
  figures.setups = count_of(plan);
  std::set<std::string_view> begun;
  GroupId machine;
  ToolId tool;
  Duration move{};
  Duration between{};
  for (const Setup& setup : plan) {
    std::set<std::string_view> touched;
    if (machine && machine != setup.machine) {
      ++figures.machine_changes;
      between += move;
    }
    const MeanGap gap = gap_after(part, equipment, setup);
    between += gap.wait;
    move = gap.move;
    for (const Cut& cut : setup.cuts) {
      const Operation& operation = part.operations[cut.operation];
      if (machine && (machine != setup.machine || tool != cut.tool)) ++figures.tool_changes;
      machine = setup.machine;
      tool = cut.tool;
      figures.cost += equipment.machines[machine].cost_per_operation;
      if (tool) figures.cost += equipment.tools[tool].cost_per_operation;
      figures.piece_s += seconds(operation.time_on(machine));
      if (!operation.feature.empty()) touched.insert(operation.feature);
    }
    for (const std::string_view feature : touched) {
      if (!begun.insert(feature).second) ++figures.splits;
    }
    figures.piece_s += seconds(equipment.loading(setup.machine, part.fixture_of(setup.clamping)));
    figures.lot_s += setup_seconds(part, equipment, setup, goal.lot_size);
  }
  figures.cost += goal.costs.setup * figures.setups + goal.costs.machine_change * figures.machine_changes +
                  goal.costs.tool_change * figures.tool_changes;
  // Sums of decimal fractions pick up binary dust, which would show in the output.
  figures.cost = std::round(figures.cost * 1e9) / 1e9;
  figures.lot_s += seconds(between);
  return figures;
}

}  // namespace shoptwin
