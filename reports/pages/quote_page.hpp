#pragma once

#include <string>

#include "scenarios/quote/quote.hpp"

namespace shoptwin {

/// One HTML file for a quote that has prices. Its first page is for the customer, and the others have the working.
std::string quote_page(const Quote& quote);

}  // namespace shoptwin
