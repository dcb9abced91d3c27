#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "scenarios/input/diagnostics.hpp"

namespace shoptwin {

/// The trimmed cells of a table's rows that are not empty.
class Grid {
 public:
  /// A workbook says what a cell is; in a text file every cell is `text`.
  enum class Type : char {
    text,
    number,    ///< With a decimal point, if any.
    midnight,  ///< A date alone, though its format shows a time.
    broken,    ///< An error value, or a formula that was never calculated.
  };
  struct Cell {
    std::string_view text;
    Type type = Type::text;
  };

  explicit Grid(const Source& source) : source_(&source) {}

  /// Cells come row by row, from left to right. Throws an InputError past the limits of a table.
  void add(int line, std::size_t column, std::string_view text, Type type = Type::text);

  std::size_t rows() const { return rows_.size(); }
  std::size_t width(std::size_t row) const {
    return (row + 1 < rows_.size() ? rows_[row + 1].first : cells_.size()) - rows_[row].first;
  }
  Cell cell(std::size_t row, std::size_t column) const;
  Origin origin(std::size_t row, std::size_t column) const {
    return {source_, rows_[row].line, static_cast<int>(column) + 1};
  }
  const Source& source() const { return *source_; }

  char separator = 0;  ///< 0 in a workbook.

 private:
  struct Row {
    std::size_t first;
    int line;
  };
  struct Slot {
    std::uint32_t begin = 0;
    std::uint32_t length = 0;
    Type type = Type::text;
  };

  const Source* source_;
  std::string texts_;
  std::vector<Slot> cells_;
  std::vector<Row> rows_;
};

/// How well a grid's first rows pass for the table that is wanted; 0 if not at all.
using Fit = std::function<int(const Grid&)>;

/// UTF-8 text whose cells are separated as its `sep=` line says, or else by whichever separator fits best.
Grid read_delimited(std::string_view text, const Source& source, const Fit& fit);

/// The named sheet of an xlsx file, or without a name the only one that fits.
Grid read_workbook(const std::string& bytes, const std::string& sheet, const Source& source, const Fit& fit);

}  // namespace shoptwin
