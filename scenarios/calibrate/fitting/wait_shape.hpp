#pragma once

#include <array>
#include <span>
#include <vector>

namespace shoptwin::calibration {

/// What is known of one wait. It was at least as long as its next machine stood idle, and no longer than until its job
/// began there, which is infinite if that has yet to happen.
struct SeenWait {
  double least_s = 0;
  double most_s = 0;
  std::size_t order = 0;
};

/// The distribution of a wait, over classes of length that grow by a constant factor.
class WaitShape {
 public:
  /// What is guessed before any wait is seen.
  WaitShape();
  /// Turnbull's estimate from waits that are known only within bounds, leaning on `guess` as on so many more.
  WaitShape(std::span<const SeenWait> waits, const WaitShape& guess, double guess_weight);

  /// The same with its waits longer or shorter: each rank's chance is multiplied by exp(tilt x rank).
  WaitShape tilted(double tilt) const;
  /// Equally likely lengths, rising, for a wait that is known to be at least so long.
  std::vector<double> values_s(int count, double at_least_s = 0) const;
  /// Where a wait stands among all: 0 for the shortest, 1 for the longest, and the middle of what it may be.
  double rank_of(const SeenWait& wait) const;

 private:
  static constexpr int kClasses = 50;
  static int class_of(double time_s);

  std::array<double, kClasses> chances_{};
  std::array<double, kClasses> lengths_s_{};
};

}  // namespace shoptwin::calibration
