#pragma once

#include "reports/text/terminal.hpp"
#include "scenarios/calibrate/calibration.hpp"

namespace shoptwin {

std::string calibration_text(const Terminal& terminal, const calibration::Calibration& learned);
std::string calibration_json(const calibration::Calibration& learned);
std::string backtest_text(const Terminal& terminal, const calibration::Backtest& test);
std::string backtest_json(const calibration::Backtest& test);

}  // namespace shoptwin
