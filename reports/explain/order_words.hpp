#pragma once

#include "scenarios/experiment/changes.hpp"

namespace shoptwin {

/// What an order is, when it will be done, its chance of being on time, and why it is late. The run has results.
std::vector<std::string> order_story(const Run& run, OrderId id);
/// "3 orders become late, 12 are no longer late and ...", of all changes. `b` is the second of the runs.
std::string changes_text(const std::vector<OrderChange>& changes, const Run& b);
/// How many of the orders, and of those at risk, are firm and how many forecast. Empty without forecast orders.
std::string forecast_sentence(const Run& run);

}  // namespace shoptwin
