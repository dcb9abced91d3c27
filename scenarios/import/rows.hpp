#pragma once

#include <functional>

#include "scenarios/import/open_table.hpp"

namespace shoptwin {

/// The values of one row of a table, by key and in the order of the fields.
struct RowValues {
  std::vector<Node> values;
  Origin origin;
  std::size_t row = 0;  ///< In the grid.

  Node* find(std::string_view key);
  /// Removes a value, and gives it.
  std::optional<Node> take(std::string_view key);
};

/// Whether a number or a time is zero, which many systems write where nobody filled it in.
bool is_zero(const Node& value);

/// Hands each sound row that the settings let through to `take`, which gives the reason if it leaves the row out.
/// Counts the rows in the table's account.
void read_rows(OpenTable& table, const std::function<std::string_view(RowValues&)>& take);

}  // namespace shoptwin
