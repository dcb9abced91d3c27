#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "scenarios/document/diagnostics.hpp"

namespace shoptwin {

/// The trimmed cells of a table's rows that are not empty.
class Grid {
 public:
  /// A workbook says what a cell is; in a text file every cell is `text`.
  enum class Type : char {
    text,
    number,       ///< With a decimal point, if any.
    clock,        ///< Like 2:00, which the workbook keeps as hours and minutes whatever was meant.
    midnight,     ///< A date alone, though its format shows a time.
    early_date,   ///< A date within a year of the workbook's day zero. Its text is the time since then.
    placeholder,  ///< What stands in for the result of a formula that was never computed.
    broken,       ///< An error value, or a formula with no result at all.
  };
  struct Cell {
    std::string_view text{};
    Type type = Type::text;
    std::string_view shown{};  ///< As its number format dresses it, like WO-0012 or 1.5 h; empty if that is `text`.

    std::string_view as_shown() const { return shown.empty() ? text : shown; }
  };
  /// A cell that is merged with those below it, down to another line.
  struct Merge {
    int line = 0;
    std::size_t column = 0;
    int last_line = 0;
  };
  /// The text of a formula that has no result.
  static constexpr std::string_view kFormula = "=formula";

  explicit Grid(const Source& source) : source_(&source) {}

  /// Cells come row by row, from left to right. Throws an InputError past the limits of a table.
  void add(int line, std::size_t column, Cell cell);
  /// Marks the row on this line as hidden, if it is the last that was added.
  void hide(int line);
  /// Repeats each merged cell in all its rows. It follows the last `add`.
  void fill(const std::vector<Merge>& merges);

  std::size_t rows() const { return rows_.size(); }
  std::size_t width(std::size_t row) const {
    return (row + 1 < rows_.size() ? rows_[row + 1].first : cells_.size()) - rows_[row].first;
  }
  Cell cell(std::size_t row, std::size_t column) const;
  bool hidden(std::size_t row) const { return rows_[row].hidden; }
  Origin origin(std::size_t row, std::size_t column) const {
    return {source_, rows_[row].line, static_cast<int>(column) + 1};
  }
  const Source& source() const { return *source_; }
  /// The memory that its cells take.
  std::size_t bytes() const { return texts_.size() + cells_.size() * sizeof(Slot); }

  char separator = 0;       ///< 0 in a workbook.
  std::string sheet;        ///< Empty in a text file.
  bool is_cut_off = false;  ///< A text file ends in the middle of a row.

 private:
  struct Row {
    std::size_t first;
    int line;
    bool hidden = false;
  };
  /// What a cell shows follows its text in `texts_`.
  struct Slot {
    std::uint32_t begin = 0;
    std::uint32_t length = 0;
    std::uint8_t shown_length = 0;
    Type type = Type::text;
  };

  std::size_t most_rows() const;
  std::size_t most_cells() const;
  InputError too_large(int line) const;

  const Source* source_;
  std::string texts_;
  std::vector<Slot> cells_;
  std::vector<Row> rows_;
};

}  // namespace shoptwin
