#include "scenarios/calibrate/reading/occupancy.hpp"

#include <algorithm>

namespace shoptwin::calibration {

Occupancy::Occupancy(const std::vector<Period>& periods) {
  std::vector<std::pair<Instant, int>> changes;
  for (const Period& period : periods) {
    changes.emplace_back(period.from, 1);
    changes.emplace_back(period.to, -1);
  }
  std::ranges::sort(changes);
  int count = 0;
  for (const auto& [at, change] : changes) {
    if (levels_.empty() || levels_.back().from != at) levels_.push_back({at, 0});
    levels_.back().count = count += change;
  }
}

std::vector<Duration> Occupancy::times_by_level() const {
  std::vector<Duration> times;
  for (std::size_t i = 0; i + 1 < levels_.size(); ++i) {
    times.resize(std::max<std::size_t>(times.size(), levels_[i].count));
    if (levels_[i].count > 0) times[levels_[i].count - 1] += length(i);
  }
  for (std::size_t level = times.size(); level > 1; --level) times[level - 2] += times[level - 1];
  return times;
}

Duration Occupancy::time_up_to(int count) const {
  Duration total{};
  for (std::size_t i = 0; i + 1 < levels_.size(); ++i) total += std::min(count, levels_[i].count) * length(i);
  return total;
}

std::vector<double> Occupancy::shared_times_s(const std::vector<Period>& periods, int count) const {
  // What a period would have had by each level, had it been there all along.
  std::vector<double> so_far_s{0};
  for (std::size_t i = 0; i + 1 < levels_.size(); ++i)
    so_far_s.push_back(so_far_s.back() + seconds(length(i)) * count / std::max(count, levels_[i].count));
  const auto by = [&](Instant at) {
    return so_far_s[std::ranges::lower_bound(levels_, at, {}, &Level::from) - levels_.begin()];
  };
  std::vector<double> times;
  for (const Period& period : periods) times.push_back(by(period.to) - by(period.from));
  return times;
}

std::vector<Period> Occupancy::spare(int count) const {
  std::vector<Period> spare{{-kNever, kNever}};
  for (const Level& level : levels_) {
    const bool was_spare = spare.back().to == kNever;
    if (was_spare && level.count >= count) spare.back().to = level.from;
    if (!was_spare && level.count < count) spare.push_back({level.from, kNever});
  }
  return spare;
}

}  // namespace shoptwin::calibration
