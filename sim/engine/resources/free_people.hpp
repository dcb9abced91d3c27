#pragma once

#include <algorithm>
#include <bit>
#include <vector>

#include "planner/core/duration.hpp"

namespace shoptwin {

/// The people of one crew that no job has, each with the instant from which they are free, which may lie ahead.
/// They stand in a ring, the earliest first. Most come back in that order, so few have to pass another.
class FreePeople {
 public:
  explicit FreePeople(int count)
      : ring_(std::bit_ceil(static_cast<std::size_t>(count)), kNever),
        mask_(ring_.size() - 1),
        end_(static_cast<std::size_t>(count)) {
    std::fill_n(ring_.begin(), count, kNoTime);
  }

  /// kNever while jobs have them all.
  Instant first() const { return ring_[slot(begin_)]; }
  /// The first who comes back after the instant; kNever if nobody does.
  Instant first_after(Instant instant) const {
    Instant next = kNever;
    for (std::size_t place = end_; place != begin_ && ring_[slot(place - 1)] > instant; --place)
      next = ring_[slot(place - 1)];
    return next;
  }
  void take_first() { ring_[slot(begin_++)] = kNever; }
  void add(Instant from) {
    std::size_t place = end_++;
    for (; place != begin_ && ring_[slot(place - 1)] > from; --place) ring_[slot(place)] = ring_[slot(place - 1)];
    ring_[slot(place)] = from;
  }

 private:
  std::size_t slot(std::size_t place) const { return place & mask_; }

  std::vector<Instant> ring_;  ///< kNever in each empty place.
  std::size_t mask_;
  std::size_t begin_ = 0;
  std::size_t end_;
};

}  // namespace shoptwin
