#pragma once

#include "scenarios/calibrate/calibration.hpp"

namespace shoptwin {

// Of a calibration without errors.

/// How far the standard times are off, and what was learned from.
std::vector<std::string> calibration_answer(const calibration::Calibration& learned);
/// The steps whose standards are clearly off, the one that is off by the most hours first.
std::vector<const calibration::StepFigures*> furthest_off(const calibration::Calibration& learned);

// Of a back-test without errors.

/// What the three forecasts in the tables are.
inline constexpr const char* kMethodsNote =
    "\"The twin\" is Shoptwin's simulation. \"Past median, past hours\" expects each order to take as long as a "
    "typical "
    "earlier one, and each machine to work as many hours a day as before. \"Hours plus a lag\" adds up an order's work "
    "and the usual wait before each step.";

/// How far the forecast was from what happened, beside two simple forecasts.
std::vector<std::string> backtest_answer(const calibration::Backtest& test);
/// The size of an error in a date: in days, which is how people think of dates, unless that hides it.
std::string date_error_text(double error_s);

}  // namespace shoptwin
