#pragma once

#include "scenarios/calibrate/calibration.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {

/// A scenario's text with a log as its table of actuals. Bare numbers are minutes, and `settings` are the table's.
struct Logged {
  std::string yaml;
  std::string csv;
  std::string settings{};

  calibration::Calibration calibrated(const std::string& until = "") const;
  calibration::Backtest backtested(const std::string& cut, int days) const;
  /// The scenario with what is learned laid over it.
  Scenario learned(const std::string& until = "") const;
  Document document(const Folder& folder, Problems& problems) const;
};

/// The run's first replication as a table of actuals. Its moments count from the start, to the millisecond.
std::string log_of(const Run& run);
const calibration::StepFigures& step_in(const calibration::Calibration& learned, const std::string& part,
                                        const std::string& step);
/// The codes of its findings, each followed by a space.
std::string codes_in(const calibration::Calibration& learned);

}  // namespace shoptwin
