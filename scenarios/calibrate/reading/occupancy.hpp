#pragma once

#include "sim/model/calendar.hpp"

namespace shoptwin::calibration {

/// How many of some periods are going on at each instant.
class Occupancy {
 public:
  explicit Occupancy(const std::vector<Period>& periods);

  /// For 1, 2, 3 and so on: for how long at least so many are.
  std::vector<Duration> times_by_level() const;
  /// Their summed time, with no more than `count` counting at once.
  Duration time_up_to(int count) const;
  /// For each period, its time if all those of an instant share `count` places between them.
  std::vector<double> shared_times_s(const std::vector<Period>& periods, int count) const;
  /// When fewer than `count` are going on, from the beginning of time to its end.
  std::vector<Period> spare(int count) const;

 private:
  /// It holds until the next one.
  struct Level {
    Instant from{};
    int count = 0;
  };

  Duration length(std::size_t level) const { return levels_[level + 1].from - levels_[level].from; }

  std::vector<Level> levels_;
};

}  // namespace shoptwin::calibration
