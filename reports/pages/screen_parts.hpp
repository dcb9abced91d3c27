#pragma once

#include "reports/sheets/sheets.hpp"
#include "reports/text/json_text.hpp"

namespace shoptwin {

// What the screens of `serve` show of stored runs. Sentences and sheets come as JSON, for the page to lay out; see
// `sheet_json`. A section that the report has too comes as its `html`, with the `data` for the report's charts.
// tools/web/types.ts lists the keys of each part. The study's main run has results.

Json forecast_part(const Study& study);
/// With `sought`, only the orders that have it in their name, customer or part.
Json orders_part(const Study& study, std::string_view sought);
Json order_part(const Study& study, OrderId id);
/// The Gantt chart.
Json schedule_part(const Study& study);
Json variants_part(const Study& study);
/// A promise or a remedy. `chosen` has the options that a remedy takes.
Json decision_part(const Study& study);
/// `is_worth_using` says whether the plans gain enough to be noticed.
Json optimization_part(const Study& study);
Json comparison_part(const Run& a, const Run& b);
/// `late` has the orders at risk, each with the day `until` which it would be accepted. The run need not have results.
Json verdict_part(const Study& study);
/// The latest runs, the newest first.
Json runs_part(const Store& store);

}  // namespace shoptwin
