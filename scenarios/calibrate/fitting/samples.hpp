#pragma once

#include "scenarios/calibrate/fitting/line_fit.hpp"
#include "scenarios/calibrate/fitting/standard_times.hpp"
#include "scenarios/calibrate/reading/evidence.hpp"

namespace shoptwin::calibration {

/// The jobs of one step as samples, at 100% efficiency.
struct StepSamples {
  std::vector<const Job*> jobs;
  std::vector<Sample> setups;  ///< Of the jobs that were due one.
  /// Where the setup is in the same rows, a job that follows one of its kind has no fixed part.
  std::vector<Sample> runs;
  int rows = 0;
  bool has_setup_rows = false;
  bool goes_without_setups = false;  ///< Its machine often does, even after other work.
};

/// What holds for the samples of all steps.
struct Samples {
  explicit Samples(const Evidence& evidence);

  Table<StepId, StepSamples> of_steps;
  // Of a job about its step's mean.
  double setup_variance = 0;
  double run_variance = 0;
  /// The jobs of large lots vary as much as those of small ones, so the pieces of a job are quick or slow together.
  bool varies_by_order = true;
  bool books_rework = false;
};

}  // namespace shoptwin::calibration
