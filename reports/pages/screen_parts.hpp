#pragma once

#include "reports/sheets/sheets.hpp"
#include "reports/text/json_text.hpp"

namespace shoptwin {

// What the screens of `serve` show of stored runs, made from the report's own sheets and sections. Each gives an object
// with `html`, and with `data` if the report's scripts are to draw something. The study's main run has results.

Json forecast_part(const Study& study);
/// With `sought`, only the orders that have it in their name, customer or part.
Json orders_part(const Study& study, std::string_view sought);
Json order_part(const Study& study, OrderId id);
Json variants_part(const Study& study);
/// A promise or a remedy. `chosen` has the options that a remedy takes.
Json decision_part(const Study& study);
/// `improved` says whether the plans are any better.
Json optimization_part(const Study& study);
/// `words` sums up which orders move.
Json comparison_part(const Run& a, const Run& b);
/// `late` has the orders at risk, each with its `name` and `title`. Here the run need not have results.
Json verdict_part(const Study& study);
/// The latest runs, the newest first. `runs` has each one's `id`, `variant`, `title` and `has_results`.
Json runs_part(std::vector<RunEntry> entries);

}  // namespace shoptwin
