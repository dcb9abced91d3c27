#pragma once

#include "scenarios/experiment/resident_advice.hpp"
#include "scenarios/experiment/unmanned_running.hpp"

namespace shoptwin {

// The sentences about magazines, unmanned running and the stock of tools. `run` has results.

/// Why the machines stopped in these periods, to follow "because": "it had cut all its pallets".
std::string stop_text(const Shop& shop, const UnmannedPeriods& periods);
/// What could let them run on for longer; empty if there is nothing to say.
std::string against_stop_text(const Shop& shop, const UnmannedPeriods& periods);
/// For how long a group runs on without people, and what stops it.
std::string unmanned_sentence(const Run& run, const UnmannedRunning& group);
/// What an unmanned period is, and how it is measured.
inline constexpr const char* kUnmannedNote =
    "An unmanned period lasts from when the last of a machine's crews leaves until the first comes back, so the means "
    "mix nights and weekends. Breaks of up to an hour do not count. A machine's run is measured until it first stops.";

/// For each magazine, what was measured and which tools should stay in it.
std::vector<std::string> magazine_sentences(const Run& run, const ResidentAdvice& advice);
/// How to try the advice's overlay, which is shown after it.
std::string how_to_try_text(const Run& run);

/// What to buy, or that the stock is enough; empty if no tool has `on_hand`.
std::string stock_sentence(const Run& run);

}  // namespace shoptwin
