#pragma once

#include "scenarios/import/open_table.hpp"

namespace shoptwin {

// Which of a table's rows are data, and which of those the settings let through.

/// The settings `only`, `except` and `hidden_rows`.
class RowFilter {
 public:
  explicit RowFilter(OpenTable& table);

  /// Why the row is left out; empty if it is not.
  std::string reason(std::size_t row);
  /// After the last row: tells of settings that missed, and of hidden rows that were read.
  void finish();

 private:
  struct Rule {
    const TableSettings::Filter& filter;
    std::size_t place;
    std::map<std::string_view, bool> is_listed;  ///< For each text seen in the column.
  };

  /// Notes the words that the setting does not list, and asks about those that mean that an order is closed.
  void account_for(const Rule& rule, const std::vector<std::string_view>& others);

  OpenTable& table_;
  std::vector<Rule> rules_;
  std::size_t hidden_ = 0;
  Origin first_hidden_;
};

/// A header again, or a ruled line.
bool is_decoration(const OpenTable& table, std::size_t row);
/// A row of totals or a comment, by the cell that it begins with.
struct Aside {
  std::string_view kind;  ///< Like "a total" or "a comment".
  std::string_view first_cell;
  bool is_usual = false;  ///< Such tables have such rows as a rule, so it needs no warning.
};
std::optional<Aside> aside_of(const OpenTable& table, std::size_t row);

/// Carries out `fill_down`, and notes the rows that will be read in the table's `rows`.
void find_rows(OpenTable& table);

}  // namespace shoptwin
