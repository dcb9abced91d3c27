#pragma once

#include "scenarios/experiment/run.hpp"

namespace shoptwin {

/// What a reader of the run's figures must know: machines with more load than capacity up to the horizon, a window
/// that is empty, a timeline that ends early.
std::vector<Diagnostic> run_warnings(const Run& run);

}  // namespace shoptwin
