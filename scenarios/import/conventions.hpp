#pragma once

#include "scenarios/import/open_table.hpp"

namespace shoptwin {

/// Which comes first in a table's dates, what language they are in, and which mark is its decimal one. Unless the
/// settings say, the columns that are read settle these; no other column has a say.
class Conventions {
 public:
  explicit Conventions(OpenTable& table);

  /// The fault of a number like 1.500, where nothing settles what its mark is.
  static constexpr std::string_view kUnknownMark =
      "could have a decimal mark or a thousands mark; set `decimal: point` or `decimal: comma` for this table";

  DateOrder date_order() const { return order_; }
  /// A point or a comma, or 0 if that is not known.
  char decimal_mark() const { return decimal_; }
  /// The meaning of a month's name in the table's language, and whether that language is sure. If not, it is the first.
  std::pair<MonthMeaning, bool> month_among(const std::vector<MonthMeaning>& meanings) const;
  /// Whether the cell is a number like 1.500, and nothing settles what its mark is.
  bool has_doubtful_mark(const Grid::Cell& cell) const;
  /// The cell with a decimal point and no thousands marks in each of its numbers.
  Parsed<std::string> with_plain_numbers(const Grid::Cell& cell, bool whole) const;

 private:
  /// The first cell that proves each of a convention's two answers.
  struct Evidence {
    std::array<std::optional<std::pair<std::size_t, std::size_t>>, 2> cells;
    bool any() const { return cells[0] || cells[1]; }
    bool both() const { return cells[0] && cells[1]; }
  };

  void gather(std::size_t column, bool dates, Evidence& order, Evidence& mark);

  OpenTable& table_;
  const Grid& grid_;
  DateOrder order_;
  char decimal_;
  Languages languages_ = Languages().set();  ///< Those that have all of the months' names in the table.
};

}  // namespace shoptwin
