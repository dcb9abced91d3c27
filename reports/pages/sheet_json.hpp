#pragma once

#include "reports/sheets/sheet.hpp"
#include "reports/text/json_text.hpp"

namespace shoptwin {

/// A sheet for the page to lay out itself. Each of its `columns` has a `key`, which is the header that never changes, a
/// `label` for people, and a `kind`: text, date or number. In its `rows` a cell is a text, or a list of its text, the
/// number to sort it by, and whether it is alarming. `left_out` counts the rows that it has no room for.
Json sheet_json(const Sheet& sheet);

/// How a column is aligned: text, date or number.
const char* kind_of_column(const Sheet& sheet, std::size_t column);

}  // namespace shoptwin
