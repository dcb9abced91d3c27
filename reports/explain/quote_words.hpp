#pragma once

#include <string>
#include <vector>

#include "scenarios/quote/quote.hpp"

namespace shoptwin {

// These are for a quote that has prices.

/// Like "saw > vmc > vmc".
std::string route_text(const Quote& quote, int route);
/// A letter, by which tables and sentences name the route.
std::string route_letter(int route);
/// To the cent, or with more digits where a piece costs less than one unit of the currency.
std::string piece_money_text(double amount, const std::string& currency);
std::string order_money_text(double amount, const std::string& currency);

/// That the prices have nothing for what has no rate. Empty if everything has one.
std::string missing_rates_sentence(const Quote& quote);
/// Which route is the cheapest at which quantities.
std::vector<std::string> route_sentences(const Quote& quote);
/// What the prices rest on: the lots, the margin, scrap, and where the times come from.
std::vector<std::string> basis_sentences(const Quote& quote);
/// What the dates rest on, or why there are none.
std::vector<std::string> date_sentences(const Quote& quote);

/// The names of the quoted operations whose times are estimates.
std::vector<std::string> estimated_operations(const Quote& quote);

}  // namespace shoptwin
