#pragma once

#include "scenarios/input/tables/open_table.hpp"

namespace shoptwin {

/// Which comes first in a table's dates, and which mark is its decimal one. Unless the settings say, the columns that
/// are read settle both; no other column has a say.
class Conventions {
 public:
  explicit Conventions(OpenTable& table);

  DateOrder date_order() const { return order_; }
  /// The cell with a decimal point and no thousands marks in each of its numbers.
  Parsed<std::string> with_plain_numbers(const Grid::Cell& cell, bool whole) const;

 private:
  /// The first cell that proves each of a convention's two answers.
  struct Evidence {
    std::array<std::optional<std::pair<std::size_t, std::size_t>>, 2> cells;
    bool any() const { return cells[0] || cells[1]; }
    bool both() const { return cells[0] && cells[1]; }
  };

  void gather(std::size_t column, bool dates, Evidence& order, Evidence& mark) const;

  OpenTable& table_;
  const Grid& grid_;
  DateOrder order_;
  char decimal_;
};

}  // namespace shoptwin
