#pragma once

#include "reports/sheets/sheet.hpp"
#include "reports/text/json_text.hpp"

namespace shoptwin {

/// Fills in an embedded Mustache template, which may use the others as partials. It escapes all text but the embedded
/// styles and scripts, and `data` if there is such a key.
std::string fill_template(std::string_view name, const Json& values);

/// A sheet as the `table` partial wants it, with at most so many rows; false for one without rows.
Json table_values(const Sheet& sheet, std::size_t most = 1'000'000);

/// JSON that can stand in a script element whatever its texts hold.
std::string script_safe(const Json& value);

}  // namespace shoptwin
