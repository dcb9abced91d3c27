#pragma once

#include <vector>

#include "scenarios/experiment/load_layer.hpp"
#include "scenarios/experiment/monthly_capacity.hpp"

namespace shoptwin {

/// What a shop's machines and people can give in each month, whatever is asked of them.
struct MonthlySupply {
  std::vector<Month> months;
  // These have a count and a capacity, and no load.
  Table<GroupId, std::vector<MonthLoad>> machines;
  Table<CrewId, std::vector<MonthLoad>> crews;
  /// The time in which any one machine of a group can work, before breakdowns and maintenance.
  Table<GroupId, std::vector<double>> usable_s;
};

/// The run has results, and the layer is its own.
MonthlySupply monthly_supply(const Run& run, LoadLayer& layer, std::vector<Month> months);

}  // namespace shoptwin
