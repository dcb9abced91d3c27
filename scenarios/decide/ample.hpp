#pragma once

#include "scenarios/experiment/execution.hpp"
#include "scenarios/experiment/run.hpp"

namespace shoptwin {

/// The run with so many machines, people, fixtures, tools and pockets that no lot waits for one. Its hours and plans
/// stay.
Run with_ample_capacity(const Run& run, int replications, const Execution& execution);

}  // namespace shoptwin
