#pragma once

#include "scenarios/optimize/optimize.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {

Optimized optimized(const Variant& base, const Brief& brief, int evaluations = 400, int jobs = 1);
Optimized optimized(const std::string& yaml, const Brief& brief, int evaluations = 400, int jobs = 1);
inline const Run& best_of(const Optimized& result) { return result.study.runs.at(1); }
/// The first sentence of its explanation.
std::string summary_of(const Optimized& result);

/// The scenario with an overlay that the program wrote; `told` gets the warnings, a line each.
Variant with_overlay(const std::string& yaml, const std::string& overlay, std::string* told = nullptr);
Run simulated(const Variant& variant);

/// So many orders of three steps on four groups with shifts, people and failures. They come faster than they can be
/// done.
std::string busy_shop(int seed, int orders);

}  // namespace shoptwin
