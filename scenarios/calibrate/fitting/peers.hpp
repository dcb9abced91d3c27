#pragma once

#include "scenarios/calibrate/fitting/samples.hpp"

namespace shoptwin::calibration {

/// What other steps say of one that has no standard: the same work on its machine, then on any, and its own part's
/// on other machines.
class Peers {
 public:
  /// `series` is the setups or the runs, and `variance` theirs within a step.
  Peers(const Evidence& evidence, const Samples& samples, std::vector<Sample> StepSamples::*series, double variance);

  Belief belief_in(StepId step) const;
  /// Of a job about that belief.
  double variance_of(StepId step) const { return nearest(step).variance; }

 private:
  /// What some steps took, and what their peers would have taken.
  struct Comparison {
    double taken_s = 0;
    double expected_s = 0;
    double jobs = 0;
  };

  const LineFit& nearest(StepId step) const;

  const Evidence& evidence_;
  double variance_;
  LineFit of_shop_;
  std::map<ActivityId, LineFit> of_trades_;
  std::map<MachineId, LineFit> of_machines_;
  std::map<std::pair<ActivityId, MachineId>, LineFit> of_both_;
  Table<StepId, Comparison> of_steps_;
  std::map<std::pair<NameId, ActivityId>, Comparison> of_parts_;
};

}  // namespace shoptwin::calibration
