#pragma once

#include "scenarios/calibrate/reading/evidence.hpp"

namespace shoptwin::calibration {

/// What the scenario's own rules make a lot wait for: a machine, its people, its preparation, its fixture and its
/// tools. The simulation has those waits already, so they must not be learned again.
class Obstacles {
 public:
  explicit Obstacles(const Evidence& evidence);

  /// The last instant of a span at which nothing kept a lot from beginning a step, or else the span's beginning.
  /// `standard` may be none.
  Instant last_chance(StepId step, const Standard& standard, Period span) const;

 private:
  /// Who works on a step. `standard` may be none.
  Staffing staffing_of(StepId step, const Standard& standard) const;
  /// When one of these crews had nothing else to do. It is worked out when it is first asked for.
  const std::vector<Period>& spare_people(const std::vector<CrewId>& crews) const;
  std::vector<Period> find_spare_people(const std::vector<CrewId>& crews) const;

  const Evidence& evidence_;
  // When one of them was free.
  std::map<int, std::vector<Period>> spare_copies_;  ///< By pool.
  mutable std::map<std::vector<CrewId>, std::vector<Period>> spare_people_;
};

}  // namespace shoptwin::calibration
