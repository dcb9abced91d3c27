#pragma once

#include <optional>

#include "scenarios/import/open_table.hpp"
#include "scenarios/import/row_filter.hpp"

namespace shoptwin {

// Where a table of demand has its periods, and which of its rows and columns only add others up.

/// Fills in the header's `periods` and `totals`, if the table has a column for each period. Its fields are assigned.
void find_period_columns(Header& header, const TableSettings& settings);
/// Whether the headers, found without any settings, are clearly those of a forecast. `orders` is how the same grid
/// reads as a table of orders.
bool looks_like_demand(const Header& demand, const Header& orders);
/// Makes each column of a period a column of `pieces`, and tells of figures beside them whose header is no period.
void settle_demand_columns(OpenTable& table);
/// Beside columns of periods, those of figures for a whole year or half of one, like 2027, FY27 or H1 2027.
std::vector<std::size_t> longer_periods_in(const OpenTable& table);
/// The table's totals, headings and footnotes.
std::optional<Aside> aside_in_demand(const OpenTable& table, std::size_t row);

}  // namespace shoptwin
