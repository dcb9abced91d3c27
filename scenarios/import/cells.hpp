#pragma once

#include <set>

#include "scenarios/import/conventions.hpp"
#include "scenarios/import/no_date.hpp"

namespace shoptwin {

/// Rewrites cells as a scenario would spell them.
class Cells {
 public:
  explicit Cells(OpenTable& table) : table_(table), conventions_(table) {}

  /// The value under its key, which for a rate is `time`. Nothing for an empty cell, or for a wrong one, which notes an
  /// error.
  std::optional<Node> read(std::size_t row, const Column& column);
  /// After the last row: tells what was found in several of them.
  void finish();

 private:
  /// Without a value and without a fault, it stands for an empty cell.
  using Text = Parsed<std::string>;
  struct Place {
    std::size_t row;
    const Column& column;
    Grid::Cell cell;
    Origin origin;
    std::string_view key;
  };

  /// The cells of one column that hold the same placeholder for a date.
  struct Placeholders {
    Origin first;
    Placeholder kind;
    std::size_t count = 0;
  };

  Place place_of(std::size_t row, const Column& column) const;
  Text value_of(Place& at);
  /// What the same row has for another field; nothing if that is empty or wrong.
  std::optional<std::string> beside(const Place& at, std::string_view key);
  /// A fault that a setting of the table would mend: a path of keys, with a guess at its value and the reason.
  Text lacking(const Place& at, std::string fault, std::initializer_list<std::string_view> setting, std::string guess,
               std::string reason);
  /// A fault that is likely to be in many cells of the column, and is told once.
  Text recurring(const Place& at, std::string fault);

  Text name(const Place& at) const;
  Text flag(const Place& at);
  Text plain_numbers(const Place& at, bool whole);
  Text lacks_decimal_mark(const Place& at);

  // In number_cells.cpp.
  Text number(const Place& at);
  Text base_quantity(const Place& at);
  /// A figure of a forecast, which may have a fraction.
  Text forecast_pieces(const Place& at);
  /// Whether some figure of a forecast is written as digits alone, so that the table does not give each three decimals.
  bool has_plain_figures();

  // In duration_cells.cpp.
  Text duration(Place& at);
  Text clock_duration(const Place& at, const std::string& text, const std::optional<TimeUnit>& unit);
  /// The unit of a bare number, from a unit column, the settings or the header.
  Parsed<TimeUnit> unit_of(const Place& at);
  /// Whether the cell, its column of units or its header says that it is a number of pieces.
  bool counts_pieces(const Place& at, const std::string& text) const;
  /// The pieces that a time is for, by its unit or by the row's base quantity.
  double pieces_of_time(const Place& at, const std::optional<TimeUnit>& unit);

  // In date_cells.cpp.
  Text instant(Place& at);
  Text date(const Place& at, WrittenDate written);
  Text time_of_day(const Place& at);
  Text no_date(const Place& at, Placeholder kind);
  void settle_month(const Place& at, WrittenDate& date);
  void tell_of_placeholders();
  bool holds_dates(const Column& column);

  /// True once for each column and matter, so that a warning is not given for every row.
  bool is_first(const Place& at, std::string_view matter) { return warned_.emplace(at.column.place, matter).second; }

  OpenTable& table_;
  Conventions conventions_;
  std::set<std::pair<std::size_t, std::string_view>> warned_;
  std::map<std::size_t, bool> holds_dates_;
  std::optional<bool> has_plain_figures_;
  std::map<const Column*, Parsed<TimeUnit>> column_units_;
  std::map<std::pair<std::string_view, std::string>, Placeholders> placeholders_;  ///< By key and text.
  std::vector<const Column*> without_unit_;  ///< The waits and moves whose bare numbers are not used.
  std::string cause_;  ///< Of the fault in the cell that is being read, if other cells may share it.
};

}  // namespace shoptwin
