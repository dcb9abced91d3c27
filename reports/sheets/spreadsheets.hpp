#pragma once

#include "reports/sheets/pack.hpp"

namespace shoptwin {

/// The sheet as CSV with commas and decimal points. Durations are in hours, and shares run from 0 to 1.
std::string csv_of(const Sheet& sheet);
/// The first replication of a run that has results, as a table of actuals.
std::string log_csv(const Run& run);
/// One cell, which no spreadsheet takes for a formula.
std::string csv_text(std::string text);
/// With a byte-order mark if it needs one.
std::string as_csv_file(std::string text);

/// The bytes of an xlsx workbook with just this sheet.
std::string workbook_of(const Sheet& sheet);
/// The report's tables as the bytes of an xlsx workbook, with real numbers and dates and a chart of the load.
std::string workbook_of(const Study& study, const Run& run, const Capacity& capacity);
/// The release pack, with a sheet for each work centre that prints with its name, the verdict and the hash.
std::string workbook_of(const Pack& pack);

}  // namespace shoptwin
