#pragma once

#include "sim/engine/state.hpp"

namespace shoptwin {

// What `at_close` means for a machine whose job goes load by load.

/// Whether the machine goes on with its task although its calendar is closed.
bool runs_past_closing(const FloorState& floor, const Machine& machine);

/// Whether the machine has a load that it may begin only if it fits.
inline bool must_fit(const Machine& machine) {
  return machine.group->spec->at_close == AtClose::fit && machine.progress->stage == LoadProgress::Stage::in_load &&
         !machine.progress->load_begun;
}
/// Whether that load's mean loading and cycle end before the shift does, if it begins then.
bool fits(const Shop& shop, const Machine& machine, Instant from);
/// The last instant of this shift at which it does; it must fit now.
Instant latest_start(const FloorState& floor, const Machine& machine);
/// Takes the job's task away while its load does not fit, and gives it back when it does.
void hold_back_what_does_not_fit(const FloorState& floor, Machine& machine, Job& job);

}  // namespace shoptwin
