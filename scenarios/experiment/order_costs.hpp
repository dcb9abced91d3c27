#pragma once

#include <optional>
#include <string>
#include <vector>

#include "scenarios/experiment/run.hpp"
#include "scenarios/experiment/statistics.hpp"

namespace shoptwin {

/// An order's `cost` in a run that was stored before orders had costs of their own.
inline constexpr double kCostNotStored = -1;

/// What the order has used from the start on. There is no mean if the run was stored without that.
Estimate own_cost(const Run& run, OrderId order);
/// The same by line, as means.
std::optional<CostLines> own_cost_lines(const Run& run, OrderId order);
/// The same for all named orders together.
Estimate own_cost_of_all(const Run& run);

/// What these setups of a part use that has no rate or price, and so counts as free, like "the `hourly_rate` of saw".
std::vector<std::string> missing_rates(const Shop& shop, const Product& part, const Plan& plan);

}  // namespace shoptwin
