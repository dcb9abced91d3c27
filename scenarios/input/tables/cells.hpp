#pragma once

#include <set>

#include "scenarios/input/tables/conventions.hpp"

namespace shoptwin {

/// Rewrites cells as a scenario would spell them.
class Cells {
 public:
  explicit Cells(OpenTable& table) : table_(table), conventions_(table) {}

  /// The value under its key, which for a rate is `time`. Nothing for an empty cell, or for a wrong one, which notes an
  /// error.
  std::optional<Node> read(std::size_t row, const Column& column);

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

  Text value_of(Place& at);
  Text number(const Place& at) const;
  Text instant(Place& at);
  Text duration(Place& at);
  Text clock_duration(const Place& at, const std::string& text, const std::optional<TimeUnit>& unit);
  /// The unit of a bare number, from a unit column, the settings or the header.
  Parsed<TimeUnit> unit_of(const Place& at) const;
  /// The pieces that the row's `time` is for.
  double base_quantity(const Place& at) const;
  bool holds_dates(const Column& column);
  /// True once for each column and matter, so that a warning is not given for every row.
  bool is_first(const Place& at, std::string_view matter) { return warned_.emplace(at.column.place, matter).second; }

  OpenTable& table_;
  Conventions conventions_;
  std::set<std::pair<std::size_t, std::string_view>> warned_;
  std::map<std::size_t, bool> holds_dates_;
};

}  // namespace shoptwin
