#pragma once

#include <map>
#include <optional>

#include "scenarios/calibrate/fitting/times.hpp"

namespace shoptwin::calibration {

/// What a log says about the estimated times on one machine.
struct TimeFactor {
  double given = 1;   ///< The scenario's `time_factor`.
  double fitted = 1;  ///< The one to take its place.
  int jobs = 0;       ///< That had estimated operations.
};

/// Fits one `time_factor` for each machine, in place of times for each estimated operation. Estimates tend to be off in
/// the same way for all parts, so the factor also corrects the parts that have never been made.
class TimeFactors {
 public:
  TimeFactors(const Evidence& evidence, const LearnedTimes& times);

  /// None where the log shows no estimated operation on the machine.
  std::optional<TimeFactor> of(GroupId machine) const;
  /// Takes what was learned of a whole setup, and changes its run times so that each operation that is not estimated
  /// gets the right time as its share of them. A setup without estimates stays as it is.
  StepTimes for_other_operations(StepTimes learned, const StandardTimes& given, GroupId machine) const;

 private:
  std::map<GroupId, TimeFactor> factors_;
};

}  // namespace shoptwin::calibration
