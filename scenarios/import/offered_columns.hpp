#pragma once

#include "scenarios/import/open_table.hpp"

namespace shoptwin {

// A column like `Tool List` or `Material Date` changes every result once it is read, and many scenarios run on exports
// that merely happen to have one. So such a field is only offered: the user gets a question, and `init` a suggestion.
// It is read unasked only where the scenario or the header shows that it is wanted.

/// Reads the columns that are clearly wanted, and notes the others in the table's `offers` and its account's
/// `suggestions`.
void choose_offered_columns(OpenTables& tables, const RestOfScenario& known);

/// Warns that one of the table's `offers` is not used, and says how to put it to use.
void ask_about_offer(OpenTable& table, std::size_t place);

}  // namespace shoptwin
