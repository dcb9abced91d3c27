#pragma once

#include "scenarios/quote/quote.hpp"

namespace shoptwin {

/// Fills in the routes, quantities and break-even quantities of a quote that has its scenario and part. If the part
/// has no plan, it gets that finding instead.
void add_prices(Quote& quote, const QuoteEnquiry& enquiry, const Execution& execution);

}  // namespace shoptwin
