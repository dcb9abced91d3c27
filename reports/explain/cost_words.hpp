#pragma once

#include <string>

#include "scenarios/experiment/run.hpp"

namespace shoptwin {

/// What the named orders use together, as against what the shop spends. Empty if that is nothing, or the same.
std::string own_costs_note(const Run& run);
/// What one order's own cost covers, and what it leaves out. Empty if it has none.
std::string order_cost_note(const Run& run, OrderId order);

}  // namespace shoptwin
