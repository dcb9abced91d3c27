#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "planner/core/duration.hpp"

namespace shoptwin {

/// From one instant up to, but not including, another.
struct Period {
  Instant from{};
  Instant to{};
  auto operator<=>(const Period&) const = default;
};

/// The periods sorted, with those that touch or overlap joined and the empty ones dropped.
std::vector<Period> joined(std::vector<Period> periods);

/// The time that two sorted lists of periods have in common, and that of the first which is not in the second.
std::vector<Period> within(const std::vector<Period>& some, const std::vector<Period>& others);
std::vector<Period> without(const std::vector<Period>& some, const std::vector<Period>& others);

/// The hours in which something can work, and all the arithmetic on them: it is the one place that adds work to an
/// instant. Calendars, the surrogate model's machines and the machines of a log differ only in the periods that they
/// put in.
///
/// Think of it as a clock that stands still while closed. Finding an instant takes about constant time, and finding a
/// reading of that clock logarithmic time. Before the first period and after the last it is closed.
class WorkingTime {
 public:
  /// Whether it is open at some instant, and until when that holds.
  struct Phase {
    bool open = true;
    Instant until = kNever;
  };

  /// The periods are sorted and apart.
  explicit WorkingTime(std::vector<Period> open = {});
  static WorkingTime always();

  std::span<const Period> periods() const { return std::span(periods_).first(periods_.size() - 1); }
  Phase at(Instant instant) const {
    const Period& next = periods_[period_at(instant)];
    return next.from <= instant && next.from != kNever ? Phase{true, next.to} : Phase{false, next.from};
  }
  /// The instant itself if it is open then, or else its next opening; kNever if there is none.
  Instant next_open(Instant from) const { return std::max(from, periods_[period_at(from)].from); }
  /// When so much work ends that may begin at `from`; kNever if the hours run out first.
  Instant after(Instant from, Duration work) const {
    if (work <= kNoTime) return from;
    // Most work ends within a period or two, so a walk is quicker than a search.
    for (const Period* period = &periods_[period_at(from)]; period->from != kNever; ++period) {
      from = std::max(from, period->from);
      if (work <= period->to - from) return from + work;
      work -= period->to - from;
    }
    return kNever;
  }
  /// The latest instant at which so much work can begin and be done by `until`; -kNever if the hours are too few.
  Instant before(Instant until, Duration work) const;
  /// What the clock shows at an instant: the open time since the first period began.
  Duration reading(Instant at) const {
    const std::size_t period = period_at(at);
    return readings_[period] + std::max(kNoTime, at - periods_[period].from);
  }
  /// The first instant at which the clock shows this. Outside its periods the clock is taken to run on, and without any
  /// the answer is the start.
  Instant first_at(Duration reading) const;
  Duration open_time(Period span) const {
    return span.from < span.to ? reading(span.to) - reading(span.from) : kNoTime;
  }
  /// The open parts of a span.
  std::vector<Period> open_within(Period span) const;

 private:
  /// The first period that has not ended by then.
  std::size_t period_at(Instant at) const {
    const auto slice = static_cast<std::size_t>(std::max(kNoTime, at - periods_[0].from).count()) >> slice_bits_;
    std::size_t period = first_of_slice_[std::min(slice, first_of_slice_.size() - 1)];
    while (periods_[period].to <= at) ++period;
    return period;
  }

  std::vector<Period> periods_;     ///< With one more, which begins at kNever, so that every search finds one.
  std::vector<Duration> readings_;  ///< At the beginning of each.
  // From the first period on, time is cut into slices of 2 to the power of so many milliseconds. Each slice knows its
  // first period.
  int slice_bits_ = 0;
  std::vector<std::uint32_t> first_of_slice_;
};

}  // namespace shoptwin
