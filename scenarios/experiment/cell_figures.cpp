#include "scenarios/experiment/cell_figures.hpp"

#include <algorithm>

#include "scenarios/experiment/planned_setups.hpp"
#include "scenarios/experiment/unmanned_running.hpp"

namespace shoptwin {
namespace {

constexpr std::array<CellFigure, 4> kCellFigures{{
    {"utilization", "Utilization", Measure::share,
     [](const Shop& shop, GroupId id, const Outcome& outcome) { return utilization(shop, id, outcome); }},
    {"station_utilization", "Station utilization", Measure::share,
     [](const Shop& shop, GroupId id, const Outcome& outcome) { return station_utilization(shop, id, outcome); }},
    {"tool_loads", "Tool loads", Measure::count,
     [](const Shop& shop, GroupId id, const Outcome& outcome) {
       return shop.machines[id].keeps_tools() ? static_cast<double>(outcome.machines[id].tool_loads) : kNoValue;
     }},
    {"mean_unmanned_run_s", "Mean unmanned run", Measure::duration,
     [](const Shop& /*shop*/, GroupId id, const Outcome& outcome) { return mean_unmanned_run_s(outcome, id); }},
}};

std::function<double(const Outcome&)> cell_figure_in(const Run& run, const std::string& machine,
                                                     const CellFigure& figure) {
  return [&run, &figure, id = group_named(run.shop(), machine)](const Outcome& outcome) {
    return id ? figure.of(run.shop(), id, outcome) : kNoValue;
  };
}

}  // namespace

std::span<const CellFigure> cell_figures() { return kCellFigures; }

std::vector<std::string> cell_names(std::span<const Run* const> runs) {
  std::vector<std::string> names;
  for (const Run* run : runs) {
    if (!run->has_results()) continue;
    const Table<GroupId, char> is_cell = cell_machines(*run);
    for (const GroupId id : is_cell.ids()) {
      const std::string& name = run->shop().machines[id].name;
      if (is_cell[id] != 0 && !contains(names, name)) names.push_back(name);
    }
  }
  return names;
}

GroupId group_named(const Shop& shop, const std::string& name) {
  const auto found = std::ranges::find(shop.machines, name, &MachineGroup::name);
  return found != shop.machines.end() ? GroupId(found - shop.machines.begin()) : GroupId();
}

Estimate estimate(const Run& run, const std::string& machine, const CellFigure& figure) {
  return over_replications(run, cell_figure_in(run, machine, figure), Gaps::are_skipped);
}

Estimate difference(const Run& run, const Run& base, const std::string& machine, const CellFigure& figure) {
  return difference(run, cell_figure_in(run, machine, figure), base, cell_figure_in(base, machine, figure),
                    Gaps::are_skipped);
}

}  // namespace shoptwin
