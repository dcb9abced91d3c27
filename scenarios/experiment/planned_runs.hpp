#pragma once

#include "planner/model/mean_times.hpp"
#include "scenarios/experiment/setup_work.hpp"
#include "sim/model/schedule.hpp"

namespace shoptwin {

/// A lot's run on a group, and how many such runs the orders bring.
struct PlannedRun {
  const SetupSheet* sheet;
  MeanLotTime mean;
  int pieces;
  int loads;
  double count;

  /// Of one run.
  SetupWork work() const { return {sheet, 1, 1.0 * pieces, 1.0 * loads, mean.lead_s}; }
  /// Of one load, without its loading.
  double cycle_s() const {
    const double for_lot_s = seconds(sheet->lot_work);
    return std::max(0.0, mean.work_s - mean.loading_s - for_lot_s) / loads;
  }
  /// For each tool that takes time to replace, the life that one run uses up.
  std::map<ToolId, double> wear_s() const;
  int copies_of(ToolId tool) const { return work().copies_of(tool); }
};
using PlannedRuns = std::vector<PlannedRun>;

/// Those of the orders that can begin before `until`, and of the arrivals up to the horizon.
Table<GroupId, PlannedRuns> planned_runs(const Shop& shop, const Schedule& schedule, Instant until = kNever);

}  // namespace shoptwin
