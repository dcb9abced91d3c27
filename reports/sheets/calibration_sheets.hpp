#pragma once

#include "reports/sheets/sheet.hpp"
#include "scenarios/calibrate/calibration.hpp"

namespace shoptwin {

// Of a calibration without errors.
Sheet furthest_off_sheet(const calibration::Calibration& learned);
/// At most so many, and then those with the most hours.
Sheet learned_steps_sheet(const calibration::Calibration& learned, std::size_t most);
Sheet learned_machines_sheet(const calibration::Calibration& learned);
Sheet skipped_reasons_sheet(const calibration::Calibration& learned);
Sheet skipped_rows_sheet(const calibration::Calibration& learned, std::size_t most);

// Of a back-test without errors.
inline constexpr calibration::ByMethod<std::string_view> kMethodLabels{"The twin", "Past median, past hours",
                                                                       "Hours plus a lag"};
Sheet scores_sheet(const calibration::Backtest& test);
/// The worst forecasts first.
Sheet forecast_orders_sheet(const calibration::Backtest& test, std::size_t most);
Sheet forecast_hours_sheet(const calibration::Backtest& test);

/// All their tables as the bytes of an xlsx workbook. `test` may be null.
std::string workbook_of(const calibration::Calibration& learned, const calibration::Backtest* test);

}  // namespace shoptwin
