#pragma once

#include "reports/sheets/pack.hpp"

namespace shoptwin {

// Each page is one HTML file that needs nothing else.

/// The capacity report on one of the study's runs, which has results.
std::string report_page(const Study& study, const Run& run, const Capacity& capacity);

/// The release pack, cut into the pages that it is printed on: dispatch lists, setup sheets and findings.
std::string release_page(const Pack& pack);

}  // namespace shoptwin
