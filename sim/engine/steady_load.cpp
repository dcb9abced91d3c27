#include "sim/engine/steady_load.hpp"

namespace shoptwin {

SteadyLoad SteadyLoad::of(const SetupSheet& sheet) {
  if (!sheet.has_loading()) return {};
  const SetupStep& first = sheet.piece_steps.front();
  if (first.crews == nullptr || !first.is_always_alike || first.mean == kNoTime) return {};
  const int size = sheet.pieces_per_load;
  SteadyLoad load{.first = &first,
                  .crews = *first.crews,
                  .pieces = size,
                  .piece_loading = first.mean,
                  .loading = size * first.mean,
                  .position = sheet.first_position,
                  .tasks = size};
  for (const SetupStep& step : sheet.cycle()) {
    if (step.changes_position()) load.position.take(step);
  }
  CuttingPosition position = load.position;
  for (const SetupStep& step : sheet.cycle()) {
    load.has_chance = load.has_chance || step.scrap > 0 || step.kind == StepKind::rework;
    if (step.kind == StepKind::rework) continue;
    const bool changes_position = step.changes_position();
    if (step.crews != nullptr || !(changes_position ? step.drawn.empty() : step.is_always_alike)) return {};
    if ((changes_position && !position.take(step)) || step.mean == kNoTime) continue;
    const int times = step.is_for_load || changes_position ? 1 : size;
    (changes_position                   ? load.tool_changes
     : step.state == MachineState::load ? load.pallet_change
                                        : load.cutting) += times * step.mean;
    load.cycle += times * step.mean;
    load.tasks += times;
    load.last_state = step.state;
  }
  return load.cycle > kNoTime ? load : SteadyLoad();
}

}  // namespace shoptwin
