#pragma once

#include "scenarios/optimize/problem.hpp"

namespace shoptwin {

/// The candidate as an overlay in YAML. `plans` are all that it runs with.
std::string overlay_of(const Problem& problem, const Plans& plans, const Candidate& candidate);

}  // namespace shoptwin
