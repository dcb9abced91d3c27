#include "scenarios/experiment/setup_work.hpp"

#include <algorithm>
#include <cmath>

namespace shoptwin {

void SetupWork::add(double more_lots, double pieces_of_each, double lead_of_each_s) {
  lots += more_lots;
  pieces += more_lots * pieces_of_each;
  loads += more_lots * sheet->loads_for(static_cast<int>(std::ceil(pieces_of_each)));
  lead_s += more_lots * lead_of_each_s;
}

std::map<ToolId, double> SetupWork::wear_s() const {
  std::map<ToolId, double> wear;
  for (const SetupStep& step : sheet->piece_steps) {
    if (step.kind != StepKind::cut || !step.tool || !sheet->equipment().tools[step.tool].life) continue;
    // A tool's life is used up by the time that is given for the cut, whatever the machine's efficiency.
    const double cutting_s = (step.is_for_load ? loads : pieces) * seconds(step.mean) * sheet->group->efficiency;
    if (cutting_s > 0) wear[step.tool] += cutting_s;
  }
  return wear;
}

int SetupWork::copies_of(ToolId tool) const {
  const Equipment& equipment = sheet->equipment();
  return equipment.is_resident(sheet->machine, tool) ? equipment.tools[tool].resident_copies()
                                                     : equipment.tools[tool].copies_loaded();
}

double SetupWork::tending_s() const {
  const MachineGroup& group = *sheet->group;
  const double loading_s = pieces * seconds(sheet->mean_loading());
  const double cutting_s = lots * seconds(sheet->lot_work) + loads * seconds(sheet->load_work) +
                           pieces * seconds(sheet->piece_work) - lead_s;
  // Lots share a furnace's cycle, and its attendant with it.
  const double own_share = group.charge && loads > 0 ? pieces / loads / sheet->pieces_per_load : 1;
  double work_s = sheet->staffing.people * (loading_s + (group.attended ? own_share * std::max(0.0, cutting_s) : 0));
  for (const auto& [id, worn_s] : wear_s()) {
    const Tool& tool = sheet->equipment().tools[id];
    // A sister is replaced beside the machine, at the person's own pace.
    const Duration each = copies_of(id) > 1 ? tool.replace_time.mean() : group.paced(tool.replace_time.mean());
    work_s += worn_s / seconds(tool.life.value_or(kNever)) * seconds(each);
  }
  return work_s;
}

}  // namespace shoptwin
