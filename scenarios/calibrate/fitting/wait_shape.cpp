#include "scenarios/calibrate/fitting/wait_shape.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace shoptwin::calibration {
namespace {

/// The first class holds what is shorter than this, and counts as no wait. The last begins at about five months.
constexpr double kNoWaitS = 300;
constexpr double kGrowth = 1.25;
/// Of waits that outlast the log, nothing is known. The guess is that they grow rare beyond this.
constexpr double kLongWaitS = 30 * 86'400;
constexpr int kRounds = 40;

}  // namespace

int WaitShape::class_of(double time_s) {
  if (time_s < kNoWaitS) return 0;
  return static_cast<int>(std::min<double>(kClasses - 1, 1 + std::log(time_s / kNoWaitS) / std::log(kGrowth)));
}

WaitShape::WaitShape() {
  for (int i = 1; i < kClasses; ++i) {
    lengths_s_[i] = kNoWaitS * std::pow(kGrowth, i - 0.5);
    chances_[i] = 1 / (1 + std::pow(lengths_s_[i] / kLongWaitS, 4));
  }
  // Half of all are none.
  chances_[0] = std::accumulate(chances_.begin(), chances_.end(), 0.0);
  const double total = 2 * chances_[0];
  for (double& chance : chances_) chance /= total;
}

WaitShape::WaitShape(std::span<const SeenWait> waits, const WaitShape& guess, double guess_weight) : WaitShape(guess) {
  if (waits.empty()) return;
  std::map<std::pair<int, int>, double> counts;
  std::array<double, kClasses> exact{};
  for (const SeenWait& wait : waits) {
    const int first = class_of(wait.least_s);
    const int last = class_of(wait.most_s);
    ++counts[{first, last}];
    // A class's length is the mean of the waits that are known closely, so that a fixed wait comes back as it is.
    if (first > 0 && wait.most_s - wait.least_s < kNoWaitS)
      lengths_s_[last] += (wait.most_s - lengths_s_[last]) / ++exact[last];
  }
  for (int round = 0; round < kRounds; ++round) {
    std::array<double, kClasses> expected{};
    for (const auto& [classes, count] : counts) {
      const double within = std::accumulate(&chances_[classes.first], &chances_[classes.second] + 1, 0.0);
      for (int i = classes.first; i <= classes.second; ++i) expected[i] += count * chances_[i] / within;
    }
    for (int i = 0; i < kClasses; ++i)
      chances_[i] =
          (expected[i] + guess_weight * guess.chances_[i]) / (static_cast<double>(waits.size()) + guess_weight);
  }
}

WaitShape WaitShape::tilted(double tilt) const {
  WaitShape shape = *this;
  double below = 0;
  double total = 0;
  for (int i = 0; i < kClasses; below += chances_[i++])
    total += shape.chances_[i] *= std::exp(tilt * (below + chances_[i] / 2));
  for (double& chance : shape.chances_) chance /= total;
  return shape;
}

double WaitShape::rank_of(const SeenWait& wait) const {
  const auto below = [&](int place) { return std::accumulate(chances_.begin(), chances_.begin() + place, 0.0); };
  return (below(class_of(wait.least_s)) + below(class_of(wait.most_s) + 1)) / 2;
}

std::vector<double> WaitShape::values_s(int count, double at_least_s) const {
  int place = class_of(at_least_s);
  const double total = std::accumulate(chances_.begin() + place, chances_.end(), 0.0);
  std::vector<double> values;
  for (double passed = chances_[place]; std::ssize(values) < count;) {
    const double wanted = total * (static_cast<double>(values.size()) + 0.5) / count;
    while (passed < wanted && place + 1 < kClasses) passed += chances_[++place];
    values.push_back(std::max(at_least_s, lengths_s_[place]));
  }
  return values;
}

}  // namespace shoptwin::calibration
