#pragma once

#include "sim/model/calendar.hpp"

namespace shoptwin {

/// Open periods laid out in advance, for quick arithmetic. Past the last of them it is open for good.
class Hours {
 public:
  /// The periods are sorted and apart, and end by `laid_until`.
  Hours(std::vector<Period> open, Instant laid_until);

  bool is_always_open() const { return periods_.size() == 1 && periods_[0].from == kNoTime; }
  Instant next_open(Instant from) const { return std::max(from, periods_[period_at(from)].from); }
  /// When so much work ends that may begin at `from`.
  Instant after(Instant from, Duration work) const {
    if (work <= kNoTime) return from;
    for (const Period* period = &periods_[period_at(from)];; ++period) {
      from = std::max(from, period->from);
      if (work <= period->to - from) return from + work;
      work -= period->to - from;
    }
  }
  Duration open_before(Instant at) const {
    const std::size_t period = period_at(at);
    return open_before_[period] + std::max(kNoTime, at - periods_[period].from);
  }
  /// The first instant by which it has been open for so long.
  Instant when_open_for(Duration time) const;
  const std::vector<Period>& periods() const { return periods_; }

 private:
  /// The first that has not ended by then.
  std::size_t period_at(Instant at) const {
    std::size_t period =
        first_of_slice_[std::min(static_cast<std::size_t>(at.count()) >> slice_bits_, first_of_slice_.size() - 1)];
    while (periods_[period].to <= at) ++period;
    return period;
  }

  std::vector<Period> periods_;
  std::vector<Duration> open_before_;
  // Time is cut into slices of 2 to the power of so many milliseconds, each of which knows its first period.
  int slice_bits_ = 0;
  std::vector<std::uint32_t> first_of_slice_;
};

/// The time that two sorted lists of periods have in common, and that of the first which is not in the second.
std::vector<Period> within(const std::vector<Period>& some, const std::vector<Period>& others);
std::vector<Period> without(const std::vector<Period>& some, const std::vector<Period>& others);

}  // namespace shoptwin
