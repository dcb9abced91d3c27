#pragma once

// An export can be read without a single error and still be the wrong file: cut short, saved without a column, or from
// last week. Only a comparison with the export before it shows that.

#include "scenarios/import/tables.hpp"

namespace shoptwin {

/// The code of every warning that is made here.
inline constexpr const char* kDoubtfulExport = "doubtful-export";

/// The names of what a table gives: its orders, parts, work centres or tools.
std::vector<std::string> names_given_by(const TableAccount& table);

/// Whether so many fewer rows are more than a shop's daily ups and downs would explain.
bool is_much_shorter(std::size_t now, std::size_t before);

/// What makes `fresh` look wrong as a newer export of `earlier`. Both were read without errors. A question has choices
/// only where another column could take the place of a lost one.
std::vector<TableAccount::Question> doubts_about(const TableAccount& fresh, const TableAccount& earlier);

/// The same as warnings, unless the table is confirmed.
void warn_of_doubts(const TableAccount& fresh, const TableAccount& earlier, Problems& problems);

/// What makes a table look wrong without any comparison.
inline constexpr const char* kCutOff = "the file ends in the middle of a row, so it seems to be cut off";
/// Warns of that, and of orders that are for 1 piece only because their table has no column of quantities.
void warn_of_incomplete_tables(const Layer& whole, Problems& problems);

}  // namespace shoptwin
