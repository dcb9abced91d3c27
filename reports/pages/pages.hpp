#pragma once

#include "scenarios/study/capacity.hpp"

namespace shoptwin {

// Each page is one HTML file that needs nothing else.

/// The capacity report on one of the study's runs, which has results.
std::string report_page(const Study& study, const Run& run, const Capacity& capacity);

/// The release pack of a validated study: the verdict, setup sheets and dispatch lists.
std::string release_page(const Study& study);

}  // namespace shoptwin
