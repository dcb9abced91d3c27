#pragma once

#include <limits>
#include <optional>
#include <span>
#include <vector>

namespace shoptwin {

/// Stands for a figure that a replication does not have.
inline constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();

/// A mean over replications. With two or more, `ci95` is the half-width of its Student-t 95% interval.
struct Estimate {
  std::optional<double> mean;
  std::optional<double> ci95;

  /// Zero lies outside the interval, or without one, the mean is not zero.
  bool differs_from_zero() const;
};

/// What a figure's mean is when some replications have no value.
enum class Gaps { spoil, are_skipped };

Estimate estimate(std::span<const double> values, Gaps gaps = Gaps::spoil);

/// Wilson's 95% interval for a share of `hits` in `trials`.
std::pair<double, double> wilson_interval(int hits, int trials);

/// The least of the values that at least this share of them do not exceed.
double percentile(std::vector<double> values, double share);

}  // namespace shoptwin
