#pragma once

#include "planner/model/objective.hpp"

namespace shoptwin {

// The planner goes by a lot that meets no delay, on mean lead days. A simulated lot can be luckier than that, and a
// lower bound for `time` must hold for it too.

/// Whether a lot of the part can be quicker in a simulation than the planner's time for the same plan.
bool can_beat_planned_time(const Part& part, const Equipment& equipment, const Goal& goal);

/// Lowers a bound that holds for the planner's time to one that holds for any such lot.
double for_any_run(double bound, const Part& part, const Equipment& equipment, const Goal& goal);

}  // namespace shoptwin
