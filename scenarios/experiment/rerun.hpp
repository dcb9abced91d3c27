#pragma once

#include "scenarios/experiment/execution.hpp"
#include "scenarios/experiment/run.hpp"

namespace shoptwin {

/// What messages call the overlay that holds a stored run's plans.
inline constexpr const char* kStoredPlans = "the stored plans";

/// Simulates a stored run again with its stored plans, under the overlays if there are any. Plans that the changed shop
/// does not allow give findings.
Run rerun(const Run& stored, const Overlays& overlays, const Execution& execution, Problems& problems);

/// Nothing if the new run gives all that the stored one gave; otherwise the first thing that differs.
std::optional<std::string> first_difference(const Run& stored, const Run& again);

}  // namespace shoptwin
