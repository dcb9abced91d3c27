#pragma once

#include "scenarios/experiment/planned_runs.hpp"
#include "scenarios/experiment/run.hpp"
#include "scenarios/experiment/running_on.hpp"

namespace shoptwin {

/// How a pallet pool's spindle depends on its loading station, with the runs that are planned on it mixed on its
/// pallets. The tools of `setups_that_fit` setups fit into its magazine together. The run has results.
Pace pace_of_pool(const Run& run, GroupId id, const PlannedRuns& runs, double setups_that_fit);

}  // namespace shoptwin
