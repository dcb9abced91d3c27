#pragma once

#include <string>

#include "reports/sheets/sheet.hpp"
#include "scenarios/quote/quote.hpp"

namespace shoptwin {

// These are for a quote that has prices.

/// What the customer may see: a row for each quantity, with its prices and its date.
Sheet offer_sheet(const Quote& quote);
/// The same for the shop, with the cost, the route and the time of day.
Sheet prices_sheet(const Quote& quote);
/// From each line of the cost to the price, with a column for each quantity.
Sheet working_sheet(const Quote& quote);
/// What a piece costs on each route, with a column for each quantity.
Sheet routes_sheet(const Quote& quote);
/// A row for each setup of one quantity's plan, with its hours and its cost by line.
Sheet setup_costs_sheet(const Quote& quote, const QuotedQuantity& one);
/// A row for each of that plan's operations.
Sheet quoted_plan_sheet(const Quote& quote, const QuotedQuantity& one);

/// Below the customer's table.
inline constexpr const char* kRoundingNote = "The price per piece is rounded. The price in all is the one that counts.";

/// The bytes of a workbook whose first sheet is for the customer.
std::string workbook_of(const Quote& quote);

}  // namespace shoptwin
