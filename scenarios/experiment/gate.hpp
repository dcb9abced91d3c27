#pragma once

#include "scenarios/experiment/execution.hpp"
#include "scenarios/experiment/figures.hpp"
#include "scenarios/experiment/verdict.hpp"

namespace shoptwin {

/// Checks every given plan, in use or not, and simulates the base. With nothing to simulate, it plans every part.
Run run_for_gate(const Variant& base, const Execution& execution, Problems& problems);

/// The release check's verdict on a run: its broken plan rules or that it is stuck, and otherwise its release checks.
Verdict judge(const Run& run);

/// Whether the release checks accept that this order is late, and its median completion is no later than they accept.
bool is_accepted_late(const Run& run, OrderId order);

/// The scenario with its includes, tables and overlays resolved, as one YAML document.
std::string scenario_text(const Run& run);
/// The run's plans as an overlay document.
std::string plans_text(const Run& run);
/// In hexadecimal.
std::string sha256(std::string_view text);

/// "on time in 27 of 30 simulated runs (a chance of 74% to 97%)", with Wilson's interval. Without random times or
/// events, it is "on time" or "late".
std::string on_time_text(const Run& run, int times_on_time);

}  // namespace shoptwin
