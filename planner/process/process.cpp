#include <fmt/core.h>

#include "planner/core/ids.hpp"
#include "planner/process/planning.hpp"

namespace shoptwin::process {
namespace {

/// A part is turned if it is round and the shop has a lathe for its size. A block goes on a mill-turn only where there
/// is no mill.
void choose_machines(Planning& planning) {
  const std::vector<Machine>& machines = planning.means.machines;
  const std::optional<geometry::Bar>& bar = planning.model.bar;
  const bool has_mill = std::ranges::count(machines, MachineKind::mill, &Machine::kind) > 0;
  const auto is_large_lathe = [&](const Machine& one) {
    return one.turns() && (one.travel.empty() || (bar->diameter <= one.travel.front() &&
                                                  planning.model.box.sizes()[bar->axis] <= one.travel.back()));
  };
  const bool may_be_turned =
      bar && planning.workpiece.stock_sizes.size() != 3 && (!has_mill || std::ranges::any_of(machines, is_large_lathe));
  for (const Machine& machine : machines) {
    if (may_be_turned && machine.turns()) planning.lathes.push_back(&machine);
    if (machine.kind == MachineKind::mill || (machine.kind == MachineKind::mill_turn && (may_be_turned || !has_mill)))
      planning.mills.push_back(&machine);
  }
  if (planning.lathes.empty() && planning.mills.empty()) {
    throw Unworkable{"cad", machines.empty()
                                ? "none of the part's machines has a `kind`; give those that can cut it `kind: mill`, "
                                  "`lathe` or `mill-turn`"
                                : "the part is not round, so a lathe cannot make it; add a machine with `kind: mill`"};
  }
}

void list_missing_tools(Planning& planning) {
  std::vector<CuttingTool>& missing = planning.process.missing_tools;
  for (const Task& task : planning.tasks) {
    for (const ToolPath& path : task.options[0].cuts.paths) {
      if (path.choice.is_missing && std::ranges::count(missing, path.choice.tool.name, &CuttingTool::name) == 0)
        missing.push_back(path.choice.tool);
    }
  }
  std::ranges::sort(missing, {},
                    [](const CuttingTool& tool) { return std::tuple(tool.kind, tool.diameter, tool.reach); });
}

/// A part that is a thin skin round much air was more likely bent or moulded, and would chatter.
void warn_of_thin_walls(Planning& planning) {
  constexpr double kLeastShareLeft = 0.05;
  const double share = planning.model.volume / planning.process.stock.volume;
  if (share >= kLeastShareLeft || planning.model.volume >= kLeastShareLeft * planning.model.envelope_volume()) return;
  planning.process.cautions.emplace_back(
      "stock",
      fmt::format("only {:.2g}% of the stock is left in the part, so it may be meant to be bent from sheet, cast or "
                  "moulded; if so, give it a `routing` or a casting as its `stock`",
                  100 * share));
}

}  // namespace

double Planning::excess_on(int side) const {
  const geometry::Vector outwards = geometry::normal_of(side);
  const double excess = process.stock.box.extent(outwards) - model.box.extent(outwards);
  return excess > kSameLength ? excess : 0;
}

std::optional<int> Planning::stock_feature_on(int side) const {
  for (const geometry::ModelFace& face : model.faces) {
    if (face.side == side && model.features[face.feature].kind == geometry::FeatureKind::stock) return face.feature;
  }
  return std::nullopt;
}

void Planning::leave_unmachined(int feature, const std::string& reason, double volume) {
  const auto known = std::ranges::find(process.unmachined, feature, &Unmachined::feature);
  if (known == process.unmachined.end()) {
    process.unmachined.push_back({feature, reason, volume});
  } else {
    known->volume += volume;
  }
}

bool Planning::precedes(int first, int second) const {
  std::vector<int> pending{second};
  std::vector<char> is_seen(process.operations.size());
  while (!pending.empty()) {
    const int next = pending.back();
    pending.pop_back();
    for (const int earlier : process.operations[next].after) {
      if (earlier == first) return true;
      if (std::exchange(is_seen[earlier], 1) == 0) pending.push_back(earlier);
    }
  }
  return false;
}

std::vector<int> Planning::operations_of(int feature) const {
  std::vector<int> found;
  for (int i = 0; i < count_of(process.operations); ++i) {
    if (contains(process.operations[i].features, feature)) found.push_back(i);
  }
  return found;
}

Process plan_process(const Workpiece& workpiece, const Means& means) {
  const geometry::Model& model = *workpiece.model;
  Planning planning{workpiece,
                    means,
                    model,
                    {means, workpiece.material, model.box.sizes_largest_first()[0]},
                    requirements_of(model, workpiece.requirements)};
  for (const geometry::Direction& direction : model.directions) planning.process.directions.push_back(direction.label);
  choose_machines(planning);
  if (planning.is_cast()) measure_casting(planning);
  add_feature_tasks(planning);
  choose_stock(planning);
  add_stock_tasks(planning);
  drop_options_without_clamping(planning);
  choose_directions(planning);
  make_operations(planning);
  make_clampings(planning);
  keep_clear_of_jaws(planning);
  keep_tolerances_together(planning);
  list_missing_tools(planning);
  warn_of_thin_walls(planning);
  return std::move(planning.process);
}

}  // namespace shoptwin::process
