#pragma once

#include "scenarios/experiment/run.hpp"
#include "scenarios/experiment/statistics.hpp"

namespace shoptwin {

/// How a group's machines fared in their unmanned periods. All sums are over all replications.
struct UnmannedRunning {
  UnmannedPeriods all;                ///< Its `end` and `subject` say nothing.
  std::vector<UnmannedPeriods> ends;  ///< Those that leave the most time after the stop come first.

  /// The stop that leaves most time unused; null if the machines always ran through.
  const UnmannedPeriods* main_stop() const;
};

/// For each group that had such periods, and is either one of the `cell_machines` or ran on in some period.
std::vector<UnmannedRunning> unmanned_running(const Run& run);

/// The mean seconds for which a group's machines ran on in one replication's unmanned periods; kNoValue without any.
double mean_unmanned_run_s(const Outcome& outcome, GroupId machine);

inline const UnmannedEndKind& kind_of(UnmannedEnd end) { return kUnmannedEnds[static_cast<std::size_t>(end)]; }
/// The name of the fixture or tool that ended the periods, or nothing.
std::string subject_name(const Shop& shop, const UnmannedPeriods& periods);

}  // namespace shoptwin
