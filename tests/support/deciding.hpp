#pragma once

#include "scenarios/decide/decisions.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {

// In these, bare numbers are minutes.
Decision promised(const std::string& yaml, const Enquiry& enquiry, int jobs = 1);
Decision remedied(const std::string& yaml, const RemedyRequest& request = {}, int jobs = 1);
/// As `run --with` would.
Run simulated_with(const std::string& yaml, const std::string& overlay);

}  // namespace shoptwin
