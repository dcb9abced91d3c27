#pragma once

#include "reports/sheets/pack.hpp"
#include "scenarios/calibrate/calibration.hpp"

namespace shoptwin {

// Each page is one HTML file that needs nothing else.

/// The capacity report on one of the study's runs, which has results.
std::string report_page(const Study& study, const Run& run, const Capacity& capacity);

/// The release pack, cut into the pages that it is printed on: dispatch lists, setup sheets and findings.
std::string release_page(const Pack& pack);

/// A page for each setup of the run's plans.
std::string setup_sheets_page(const Run& run);

/// A model from several sides with its features numbered, and their list.
std::string features_page(const std::string& file, const geometry::Model& model);

/// What was learned from a log, and before that how the back-test went, if there is one.
std::string calibration_page(const calibration::Calibration& learned, const calibration::Backtest* test);

}  // namespace shoptwin
