#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

#include "planner/core/duration.hpp"

namespace shoptwin {

/// A duration that is fixed, or drawn anew each time. A draw depends on its key alone, not on earlier draws.
class RandomDuration {
 public:
  RandomDuration() = default;
  explicit RandomDuration(Duration fixed) : mean_(fixed) {}

  static RandomDuration exponential(Duration mean);
  static RandomDuration uniform(Duration min, Duration max);
  static RandomDuration triangular(Duration min, Duration mode, Duration max);
  /// Redrawn below 0, which raises its mean above `centre`.
  static RandomDuration normal(Duration centre, Duration sd);
  /// `mean` and `sd` are those of the duration itself, not of its logarithm.
  static RandomDuration lognormal(Duration mean, Duration sd);
  static RandomDuration erlang(Duration mean, int k);
  static RandomDuration weibull(Duration mean, double shape);
  /// Each of the values is equally likely.
  static RandomDuration empirical(std::vector<Duration> values);

  Duration mean() const { return mean_; }
  bool random() const { return kind_ != Kind::fixed; }
  bool always_zero() const { return !random() && mean_ == kNoTime; }
  Duration draw(std::uint64_t key) const { return random() ? sample(key) : mean_; }
  /// The length that this share of the draws do not exceed. The share is below 1.
  Duration quantile(double share) const;
  /// The same distribution, with every draw so many times as long. The factor is above 0.
  RandomDuration scaled(double factor) const;

 private:
  enum class Kind : char { fixed, uniform, triangular, normal, lognormal, erlang, weibull, empirical };

  RandomDuration(Kind kind, double mean_s, std::array<double, 3> parameters)
      : kind_(kind), mean_(from_seconds(mean_s)), parameters_(parameters) {}
  Duration sample(std::uint64_t key) const;

  Kind kind_ = Kind::fixed;
  Duration mean_{};
  std::array<double, 3> parameters_{};
  std::shared_ptr<const std::vector<Duration>> values_;
  std::shared_ptr<const std::vector<Duration>> rising_;  ///< The same, sorted.
};

/// A number from 0 up to, but not including, 1 that depends on the key alone.
double draw_share(std::uint64_t key);

}  // namespace shoptwin
