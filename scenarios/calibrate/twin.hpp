#pragma once

#include "scenarios/calibrate/fitting/time_factors.hpp"
#include "scenarios/calibrate/fitting/times.hpp"
#include "scenarios/calibrate/fitting/waits.hpp"

namespace shoptwin::calibration {

/// All that is learned from a log.
struct Twin {
  /// The log has been through `as_of`, and has rows.
  Twin(Log known, const Standards& given) : evidence(std::move(known), given) {}

  Evidence evidence;
  Routings routings{evidence};
  LearnedTimes times{evidence};
  TimeFactors time_factors{evidence, times};
  LearnedWaits waits{evidence, routings};

  const Log& log() const { return evidence.log; }
  const Standards& standards() const { return evidence.standards; }
  const Steps& steps() const { return evidence.steps; }
  /// The log's end, at which a forecast starts.
  Instant now() const { return evidence.log.span.to; }
};

}  // namespace shoptwin::calibration
