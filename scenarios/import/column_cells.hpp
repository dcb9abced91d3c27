#pragma once

#include <algorithm>

#include "scenarios/import/cell_words.hpp"
#include "scenarios/import/open_table.hpp"

namespace shoptwin {

// What the cells of one column are like. Only the table's `rows` count, and among those only the cells with a value.

template <class Test>
bool any_cell(const OpenTable& table, std::size_t place, Test test) {
  return std::ranges::any_of(table.rows, [&](std::size_t row) {
    const std::string_view text = table.grid.cell(row, place).text;
    return !text.empty() && !stands_for_nothing(text) && test(text);
  });
}

inline bool has_cells(const OpenTable& table, std::size_t place) {
  return any_cell(table, place, [](std::string_view) { return true; });
}

/// False for a column without cells.
template <class Test>
bool all_cells(const OpenTable& table, std::size_t place, Test test) {
  return !any_cell(table, place, std::not_fn(test)) && has_cells(table, place);
}

/// A column of tick boxes.
struct Ticks {
  std::size_t ticked = 0;
  bool are_digits = true;  ///< They are written 0 and 1, and so could be numbers too.
  std::string_view tick;   ///< As the first is written.
};
/// Nothing if some cell is no tick box.
std::optional<Ticks> ticks_in(const OpenTable& table, std::size_t place);

/// A name as the cell shows it, or as `values` gives it for the field; empty if there is none.
std::string_view name_in(const OpenTable& table, std::size_t row, std::size_t place, std::string_view key);
/// One of the different names in a column, and the first row that has it.
struct WrittenName {
  std::string_view text;
  std::size_t row;
};
/// In the order in which they first appear.
std::vector<WrittenName> names_in(const OpenTable& table, std::size_t place, std::string_view key);

}  // namespace shoptwin
