#pragma once

#include "reports/text/json_text.hpp"
#include "scenarios/experiment/run.hpp"

namespace shoptwin {

// The JSON about magazines and unmanned running. The runs have results.

/// For each group that has any, the ways in which its unmanned periods ended.
std::map<GroupId, Json> unmanned_json(const Run& run);
/// Adds `magazines` and `resident_overlay`, if any machine keeps its tools.
void add_magazines(JsonObject& object, const Run& run);
/// By machine, the differences in the `cell_figures`; empty if the runs have no such machine.
Json cell_differences_json(const Run& run, const Run& base);

}  // namespace shoptwin
