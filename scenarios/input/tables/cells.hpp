#pragma once

#include "scenarios/input/dates.hpp"
#include "scenarios/input/tables/columns.hpp"

namespace shoptwin {

/// Rewrites cells as a scenario would spell them. Which comes first in a date, and which mark is the decimal one, it
/// settles from the whole table, unless the table's settings say.
class Cells {
 public:
  Cells(const Grid& grid, const HeaderSearch::Header& header, const Value& settings);

  /// Nothing for an empty cell, or for a wrong one, which notes an error.
  std::optional<Node> read(std::size_t row, const Column& column);

 private:
  /// What the cells prove about one convention with two possible answers.
  struct Evidence {
    std::array<std::optional<std::pair<std::size_t, std::size_t>>, 2> cells;
    bool any() const { return cells[0] || cells[1]; }
    bool both() const { return cells[0] && cells[1]; }
  };

  void gather(std::size_t column, bool dates, bool numbers, Evidence& order, Evidence& mark) const;
  Parsed<std::string> with_plain_numbers(const Grid::Cell& cell, bool whole) const;
  Parsed<std::string> duration(const Grid::Cell& cell, const Column& column) const;
  Parsed<std::string> instant(const Grid::Cell& cell, const Column& column, const Origin& origin);

  const Grid& grid_;
  std::size_t header_row_;
  Problems& problems_;
  DateOrder order_ = DateOrder::unknown;
  char decimal_ = 0;
  bool warned_of_midnight_ = false;
  bool warned_of_serials_ = false;
};

}  // namespace shoptwin
