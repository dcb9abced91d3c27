#pragma once

#include "reports/sheets/sheets.hpp"
#include "reports/text/json_text.hpp"

namespace shoptwin {

// The values for those templates that both the report and the screens of `serve` include. `run` has results.

/// A page stays quick to open; the workbook has every row.
inline constexpr std::size_t kMostOrdersOnPage = 3000;

/// What any section may use.
Json shared_values(const Study& study, const Run& run);
/// For answer.html: the first page, which must stand alone.
Json summary_values(const Study& study, const Run& run, const Capacity& capacity);
/// For cells.html.
Json cells_values(const Run& run);
/// For variants.html.
Json variants_values(const Study& study);
/// The `decision` of decision.html; false unless the study is a promise or a remedy.
Json decision_values(const Study& study);

}  // namespace shoptwin
