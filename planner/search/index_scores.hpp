#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "planner/search/gaps.hpp"

namespace shoptwin {

/// A direction as the searches number it, from 1. The table has the direction 0 until a cut has needed one.
using DirectionNumber = std::int16_t;

/// The directions of a setup as far as it has come.
struct TableDirections {
  DirectionNumber first = 0;
  DirectionNumber present = 0;

  bool operator==(const TableDirections&) const = default;
};

/// What indexing scores at one station. A turn back never scores more than a turn between cuts.
struct IndexScores {
  Score between_cuts = 0;
  Score back = 0;

  /// What a setup adds by ending like this.
  Score closing(TableDirections table) const { return table.first == table.present ? 0 : back; }
  /// The most that a setup with `a` can yet pay more than one with `b`, whatever operations join both.
  Score handicap(TableDirections a, TableDirections b) const {
    return (a.present != b.present ? between_cuts : 0) + (a.first != b.first ? back : 0);
  }
  /// Calls `take(directions, score)` for each way to go on with an operation that can be cut from one of `candidates`.
  /// If the table may stay as it is, that is the only way, because turning later costs no more than turning now.
  template <class Take>
  void for_each_way(TableDirections table, std::span<const DirectionNumber> candidates, Take take) const {
    if (candidates.empty() || std::ranges::count(candidates, table.present) > 0) return take(table, Score{0});
    for (const DirectionNumber next : candidates)
      take(TableDirections{table.first == 0 ? next : table.first, next}, table.first == 0 ? 0 : between_cuts);
  }
};

}  // namespace shoptwin
