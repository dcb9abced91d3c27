#pragma once

#include "sim/floor/state.hpp"

namespace shoptwin {

/// Sets the machine at the beginning of its new lot's tasks, with or without a changeover.
void begin_tasks(Machine& machine, bool changeover);

/// Sets the machine among the tasks of a lot that is in progress at the start.
void resume_tasks(Machine& machine);

/// Ends the machine's task, if it has one, and makes the next that takes any time its task as from `at`.
void next_task(FloorState& floor, Machine& machine, Instant at);

}  // namespace shoptwin
