#pragma once

#include "reports/sheets/sheet.hpp"

namespace shoptwin {

inline constexpr std::array<const char*, kCostLineNames.size()> kCostLineLabels{
    "Setup", "Run", "Labour", "Tool wear", "Material", "Outside", "Overhead", "One-time"};

/// A row for each named order, with its own cost by line. It has no rows if no order has any.
Sheet order_costs_sheet(const Run& run);
/// A row for each line of one order's own cost, and one for the sum.
Sheet cost_of_order_sheet(const Run& run, OrderId order);

}  // namespace shoptwin
