#pragma once

#include "scenarios/calibrate/fitting/times.hpp"

namespace shoptwin::calibration {

/// A step's scrap and rework, on all its machines together.
struct StepLosses {
  std::optional<double> scrap;  ///< Nothing: the log does not say, so any standard stands.
  std::optional<double> rework_share;
  double rework_s = 0;  ///< For each piece that needs it.
  int pieces = 0;
};

/// `standard` may be none.
StepLosses losses_of(const Evidence& evidence, const LearnedTimes& times, NameId part, const std::string& name,
                     const Standard& standard);
/// The share of its pieces that the scenario has a setup scrap.
double standard_scrap(const Shop& shop, const Standard& standard);

struct MachineFailures {
  int count = 0;
  double between_s = 0;
  double repair_s = 0;
  double repair_spread = 0;
};

/// Nothing where the log does not say, so that any given ones stand.
std::optional<MachineFailures> failures_of(const Evidence& evidence, MachineId machine);

}  // namespace shoptwin::calibration
