#pragma once

#include "sim/model/outcome.hpp"

namespace shoptwin {

/// About how long a replication takes one core, in nanoseconds. It is worked out from counts, so that a search which
/// is held to a budget gives the same result on every computer. The factors were fitted to measured runs.
inline double effort_ns(const Replication& run) {
  constexpr double kRunNs = 8000;
  constexpr double kOperationNs = 420;
  constexpr double kInstantNs = 230;
  constexpr double kTaskNs = 35;
  return kRunNs + kOperationNs * static_cast<double>(run.outcome.operations) +
         kInstantNs * static_cast<double>(run.instants) + kTaskNs * static_cast<double>(run.tasks);
}

/// The same for a replication that went on past the horizon of `run`, and had the outcome `whole`.
inline double effort_ns(const Replication& run, const Outcome& whole) {
  return effort_ns(run) * static_cast<double>(whole.operations + 1) / static_cast<double>(run.outcome.operations + 1);
}

}  // namespace shoptwin
