#pragma once

#include <utility>
#include <vector>

#include "planner/core/working_time.hpp"

namespace shoptwin {

/// A span in which a machine group or a crew has the same number of machines or people.
struct CountInSpan {
  Period span;
  int count = 0;
};

/// How many of a group's machines or a crew's people the shop does not have yet, or has no longer, as time passes.
///
/// Their `count` is the most that there ever are, so whatever needs a place for each of them can go by that alone.
/// Those with the highest numbers are the last to come and the first to go.
class Absences {
 public:
  struct Change {
    Instant from{};
    int absent = 0;
  };

  /// All are always there.
  Absences() = default;
  /// The changes are sorted. Nobody is absent before the first.
  explicit Absences(std::vector<Change> changes) : changes_(std::move(changes)) {}

  bool any() const { return !changes_.empty(); }
  const std::vector<Change>& changes() const { return changes_; }
  int at(Instant instant) const;
  /// kNever if there is none.
  Instant next_change_after(Instant instant) const;
  /// The span in pieces, each with what is there of `count`.
  std::vector<CountInSpan> counts_within(Period span, int count) const;
  /// When the one with this number, from 0, is absent. For number 0 that is when there are none at all.
  std::vector<Period> periods_without(int member, int count) const;

 private:
  std::vector<Change> changes_;
};

}  // namespace shoptwin
