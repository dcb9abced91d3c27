#pragma once

#include <chrono>
#include <cmath>

namespace shoptwin {

/// A length of time in whole milliseconds.
using Duration = std::chrono::milliseconds;
/// A moment, as the time since the scenario's start.
using Instant = Duration;

/// Later than anything that happens, yet safe to add a duration to.
inline constexpr Instant kNever{std::int64_t{1} << 60};
inline constexpr Duration kNoTime{0};
inline constexpr Duration kDay = std::chrono::hours(24);
inline constexpr Duration kLeapYear = 366 * kDay;
/// No simulated run goes on for longer than these 100 years.
inline constexpr Duration kLongestRun = 36'525 * kDay;

inline double seconds(Duration duration) { return static_cast<double>(duration.count()) / 1000.0; }
inline double hours(Duration duration) { return seconds(duration) / 3600.0; }

/// The nearest whole duration to `value` seconds; beyond 100,000 years it stays there.
inline Duration from_seconds(double value) {
  constexpr double kMost = 3.2e12;
  const double bounded = value > kMost ? kMost : value < -kMost ? -kMost : value;
  return Duration(std::llrint(bounded * 1000.0));
}

/// What a task of this length takes on a machine of that efficiency, where 1 is 100%.
inline Duration at_efficiency(Duration time, double efficiency) {
  return efficiency == 1 ? time : from_seconds(seconds(time) / efficiency);
}

}  // namespace shoptwin
