#pragma once

#include "scenarios/calibrate/writing/open_orders.hpp"

namespace shoptwin::calibration {

/// What a planner could forecast with a spreadsheet.
struct PlainForecast {
  std::vector<Instant> completions;  ///< For each open order.
  Table<MachineId, double> hours_s;  ///< Within the window.
};

/// Each order takes the median flow time of the past, and each machine works as much a day as it did.
PlainForecast by_history(const Twin& twin, std::span<const OpenOrder> orders, Duration window);
/// Each step that is left takes its work, round the clock, after the mean lag that such steps have had before them.
PlainForecast by_lags(const Twin& twin, std::span<const OpenOrder> orders, Duration window);

}  // namespace shoptwin::calibration
