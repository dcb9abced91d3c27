#pragma once

#include "reports/sheets/sheet.hpp"
#include "reports/text/json_text.hpp"

namespace shoptwin {

/// Fills in an embedded Mustache template. It escapes all text but the embedded styles and scripts, the tables from
/// `table_values`, and `data` if there is such a key.
std::string fill_template(std::string_view name, const Json& values);

/// The same for a template at hand, which includes nothing.
std::string fill_text(std::string_view text, const Json& values);

/// An object whose `table` is the sheet as HTML, or false for a sheet without rows. It says how many rows the sheet
/// leaves out. Each table is rendered alone because Mustache's values take kilobytes a cell.
/// `unbroken` gives, for each column, up to how many letters a cell stays on one line.
Json table_values(const Sheet& sheet, const std::vector<std::size_t>& unbroken = {});

/// JSON that can stand in a script element whatever its texts hold.
std::string script_safe(const Json& value);

}  // namespace shoptwin
