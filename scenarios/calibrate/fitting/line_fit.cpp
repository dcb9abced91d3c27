#include "scenarios/calibrate/fitting/line_fit.hpp"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <cmath>

#include "planner/core/distributions.hpp"
#include "scenarios/experiment/statistics.hpp"

namespace shoptwin::calibration {
namespace {

/// How far the fixed part's share is expected to be from the believed one. Where it is no setup, it comes
/// as often from small jobs being booked loosely, and would make large ones too quick.
constexpr double kSetupShareSd = 0.25;
constexpr double kLotShareSd = 0.1;
/// The chance that a shape which is right is given up, and the fewest jobs that can make it so.
constexpr double kFalseAlarm = 0.01;
constexpr double kLeastJobsForShape = 5;
constexpr double kLeastChangeOfShape = 0.1;
/// The believed variance weighs as much as so many jobs.
constexpr double kVarianceWeight = 3;
/// Times are booked to a minute or so, so nothing is known better than to 1%.
constexpr double kLeastVariance = 1e-4;
/// About two standard deviations.
constexpr double kMostMedianErrors = 3;
constexpr double kLeastJobsToTame = 10;
constexpr int kBitsOfShare = 16;

class LineFitter {
 public:
  LineFitter(std::span<const Sample> samples, const Belief& belief) : samples_(samples), belief_(belief) {
    for (const Sample& sample : samples) {
      jobs_ += sample.weight;
      total_s_ += sample.weight * sample.time_s;
      pieces_ += sample.weight * sample.pieces;
      fixed_parts_ += sample.weight * sample.fixed_parts;
    }
  }

  LineFit fit() const {
    if (jobs_ <= 0) return {belief_.line, belief_.line, belief_.variance};
    const double pieces = pieces_ / jobs_;
    const double believed_s = belief_.line.at(pieces);
    const double believed_share = pieces == 0 ? 1 : believed_s > 0 ? belief_.line.fixed_s / believed_s : 0;
    double share = pieces > 0 && total_s_ > 0 ? best_share(believed_share) : believed_share;
    if (share != believed_share && belief_.holds_setup && jobs_ >= kLeastJobsToTame) {
      const std::vector<Sample> tamed = tamed_about(line_with(share));
      share = LineFitter(tamed, belief_).best_share(believed_share);
    }
    const Line measured = line_with(share);
    const int unknowns = share == believed_share ? 1 : 2;
    LineFit fit{
        measured, measured,        variance_about(measured, unknowns), own_variance_about(measured, unknowns), jobs_,
        pieces,   misfit(measured)};
    if (believed_s <= 0 || belief_.weight <= 0) return fit;
    const double trust = jobs_ / (jobs_ + belief_.weight);
    if (total_s_ <= 0) {
      fit.line = belief_.line.times(1 - trust);
      return fit;
    }
    // Times are off by factors, so the two are weighed as logarithms. That alone would give too low a mean.
    const double allowance = trust * std::log1p(fit.variance) / (2 * std::max(1.0, jobs_));
    fit.line = measured.times(std::exp((1 - trust) * std::log(believed_s / measured.at(pieces)) + allowance));
    return fit;
  }

 private:
  /// The line with this share of fixed time in the mean job that gives the samples' total.
  Line line_with(double share) const {
    const Line shape{share, pieces_ > 0 ? (1 - share) * jobs_ / pieces_ : 0};
    const double total = shape.at(pieces_, fixed_parts_);
    return shape.times(total > 0 ? total_s_ / total : 0);
  }

  double expected_s(const Line& line, const Sample& sample) const {
    constexpr double kLeastShareOfMean = 0.01;
    return std::max({line.at(sample), kLeastShareOfMean * total_s_ / jobs_, std::numeric_limits<double>::min()});
  }

  double misfit(const Line& line) const {
    double sum = 0;
    for (const Sample& sample : samples_) {
      const double expected = expected_s(line, sample);
      sum += 2 * sample.weight * (sample.time_s / expected + std::log(expected));
    }
    return sum;
  }

  /// Long jobs count for more, because their spread is what a forecast feels.
  double own_variance_about(const Line& line, int unknowns) const {
    if (jobs_ <= unknowns || total_s_ <= 0) return 0;
    double squares = 0;
    for (const Sample& sample : samples_) {
      const double expected = expected_s(line, sample);
      squares += sample.weight * std::pow(sample.time_s - expected, 2) / expected;
    }
    return squares / total_s_ * jobs_ / (jobs_ - unknowns);
  }

  double variance_about(const Line& line, int unknowns) const {
    const double freedom = std::max(0.0, jobs_ - unknowns);
    return (freedom * own_variance_about(line, unknowns) + kVarianceWeight * belief_.variance) /
           (freedom + kVarianceWeight);
  }

  /// One job with a breakdown in it would tilt the line, so for its shape such jobs are drawn in towards it.
  std::vector<Sample> tamed_about(const Line& line) const {
    std::vector<double> errors;
    for (const Sample& sample : samples_) errors.push_back(std::abs(sample.time_s / expected_s(line, sample) - 1));
    const double most = kMostMedianErrors * percentile(errors, 0.5);
    std::vector<Sample> tamed(samples_.begin(), samples_.end());
    for (Sample& sample : tamed)
      sample.time_s =
          std::clamp(sample.time_s, (1 - most) * expected_s(line, sample), (1 + most) * expected_s(line, sample));
    return tamed;
  }

  double best_share(double believed) const {
    if (belief_.keeps_shape && jobs_ < kLeastJobsForShape) return believed;
    double share = believed;
    double noise = 0;
    // The noise is known only once there is a line, and the other way round.
    for (int round = 0; round < 2; ++round) {
      noise = std::max(kLeastVariance, variance_about(line_with(share), round + 1));
      const auto cost = [&](double tried) {
        return misfit(line_with(tried)) / noise +
               std::pow((tried - believed) / (belief_.holds_setup ? kSetupShareSd : kLotShareSd), 2);
      };
      share = boost::math::tools::brent_find_minima(cost, 0.0, 1.0, kBitsOfShare).first;
    }
    static const double clear = chi_squared_quantile(1, 1 - kFalseAlarm);
    const double gain = (misfit(line_with(believed)) - misfit(line_with(share))) / noise;
    if (!belief_.keeps_shape) return gain > 0 ? share : believed;
    return gain > clear && std::abs(share - believed) > kLeastChangeOfShape ? share : believed;
  }

  std::span<const Sample> samples_;
  const Belief& belief_;
  // Weighted sums.
  double jobs_ = 0;
  double total_s_ = 0;
  double pieces_ = 0;
  double fixed_parts_ = 0;
};

}  // namespace

LineFit fit_line(std::span<const Sample> samples, const Belief& belief) { return LineFitter(samples, belief).fit(); }

}  // namespace shoptwin::calibration
