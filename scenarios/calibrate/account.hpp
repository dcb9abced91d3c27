#pragma once

#include "scenarios/calibrate/calibration.hpp"
#include "scenarios/calibrate/twin.hpp"

namespace shoptwin::calibration {

/// A date that was typed behind a flag, which is the node's key. Throws an InputError if it is none.
Instant typed_instant(const Node& typed, const WallClock& clock);
/// Throws an InputError if the whole log has no step `done_at`.
void check_done_at(const Log& log, const Standards& standards);

/// What became of the log's rows. It has an error if there are none to learn from, or the scenario has one.
Calibration account_of(const Log& log, const Standards& standards);
/// The same with all that was learned, and what is doubtful about that.
Calibration account_of(const Twin& twin);
void add_findings(Calibration& calibration, const Twin& twin);
/// Among those: what the scenario says about tools, pools and preparation, and the log cannot.
void add_tooling_findings(Findings& findings, const Twin& twin);
/// For a forecast that starts at the log's end.
void add_magazine_findings(Findings& findings, const Twin& twin);

}  // namespace shoptwin::calibration
