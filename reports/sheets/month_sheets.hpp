#pragma once

#include "reports/sheets/sheet.hpp"
#include "scenarios/experiment/monthly_capacity.hpp"

namespace shoptwin {

/// A row for each of these resources: when it is first short and how many are needed, under each level of demand.
Sheet shortages_sheet(const MonthlyCapacity& plan, const std::vector<std::size_t>& places);
/// The places of all resources, with the tight ones first.
std::vector<std::size_t> tight_ones_first(const MonthlyCapacity& plan);

/// A row for each resource and month, in that order.
Sheet months_sheet(const MonthlyCapacity& plan);

// These have a column for each month. A cell is alarming where its resource is short.
Sheet monthly_load_sheet(const MonthlyCapacity& plan, const std::vector<std::size_t>& places);
Sheet monthly_need_sheet(const MonthlyCapacity& plan, const std::vector<std::size_t>& places);
/// For each tool that is used up, a row with those; and if it has a stock, another with those to buy.
Sheet monthly_tools_sheet(const Run& run, const MonthlyCapacity& plan);

}  // namespace shoptwin
