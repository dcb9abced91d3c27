#include "planner/core/random_duration.hpp"

#include <algorithm>
#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/triangular.hpp>
#include <boost/random/exponential_distribution.hpp>
#include <boost/random/gamma_distribution.hpp>
#include <boost/random/lognormal_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/triangle_distribution.hpp>
#include <boost/random/weibull_distribution.hpp>
#include <numbers>

#include "planner/core/random_stream.hpp"

namespace shoptwin {
namespace {

pcg64_fast stream(std::uint64_t key) { return {pcg_extras::pcg128_t{key} << 64 | subkey(key, 0)}; }

}  // namespace

double draw_share(std::uint64_t key) { return static_cast<double>(stream(key)() >> 11) * 0x1p-53; }

RandomDuration RandomDuration::exponential(Duration mean) { return erlang(mean, 1); }

RandomDuration RandomDuration::uniform(Duration min, Duration max) {
  if (min == max) return RandomDuration(min);
  return {Kind::uniform, seconds(min + max) / 2, {seconds(min), seconds(max - min)}};
}

RandomDuration RandomDuration::triangular(Duration min, Duration mode, Duration max) {
  if (min == max) return RandomDuration(min);
  return {Kind::triangular, seconds(min + mode + max) / 3, {seconds(min), seconds(mode), seconds(max)}};
}

RandomDuration RandomDuration::normal(Duration centre, Duration sd) {
  if (sd == kNoTime) return RandomDuration(centre);
  const double z = seconds(centre) / seconds(sd);
  const double density = std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi);
  const double kept = std::erfc(-z / std::numbers::sqrt2) / 2;
  return {Kind::normal, seconds(centre) + seconds(sd) * density / kept, {seconds(centre), seconds(sd)}};
}

RandomDuration RandomDuration::lognormal(Duration mean, Duration sd) {
  if (sd == kNoTime || mean == kNoTime) return RandomDuration(mean);
  const double variance = std::log1p(std::pow(seconds(sd) / seconds(mean), 2));
  return {Kind::lognormal, seconds(mean), {std::log(seconds(mean)) - variance / 2, std::sqrt(variance)}};
}

RandomDuration RandomDuration::erlang(Duration mean, int k) {
  if (mean == kNoTime) return {};
  return {Kind::erlang, seconds(mean), {static_cast<double>(k), seconds(mean) / k}};
}

RandomDuration RandomDuration::weibull(Duration mean, double shape) {
  if (mean == kNoTime) return {};
  return {Kind::weibull, seconds(mean), {shape, seconds(mean) / std::tgamma(1 + 1 / shape)}};
}

RandomDuration RandomDuration::empirical(std::vector<Duration> values) {
  double total = 0;
  bool alike = true;
  for (const Duration value : values) {
    total += seconds(value);
    alike = alike && value == values[0];
  }
  if (alike) return RandomDuration(values.at(0));
  RandomDuration duration(Kind::empirical, total / static_cast<double>(values.size()), {});
  duration.values_ = std::make_shared<const std::vector<Duration>>(values);
  std::ranges::sort(values);
  duration.rising_ = std::make_shared<const std::vector<Duration>>(std::move(values));
  return duration;
}

RandomDuration RandomDuration::scaled(double factor) const {
  const auto times_factor = [&](Duration time) { return from_seconds(factor * seconds(time)); };
  const auto [a, b, c] = parameters_;
  const double mean_s = factor * seconds(mean_);
  switch (kind_) {
    case Kind::uniform:
    case Kind::triangular:
    case Kind::normal:
      return {kind_, mean_s, {factor * a, factor * b, factor * c}};
    case Kind::lognormal:
      return {kind_, mean_s, {a + std::log(factor), b}};
    case Kind::erlang:
    case Kind::weibull:
      return {kind_, mean_s, {a, factor * b}};
    case Kind::empirical: {
      std::vector<Duration> values = *values_;
      std::ranges::transform(values, values.begin(), times_factor);
      return empirical(std::move(values));
    }
    case Kind::fixed:
      break;
  }
  return RandomDuration(times_factor(mean_));
}

Duration RandomDuration::quantile(double share) const {
  namespace math = boost::math;
  const auto [a, b, c] = parameters_;
  const auto z = [](double below) { return math::quantile(math::normal(), std::clamp(below, 0x1p-53, 1 - 0x1p-53)); };
  switch (kind_) {
    case Kind::erlang:
      return from_seconds(math::quantile(math::gamma_distribution<>(a, b), share));
    case Kind::uniform:
      return from_seconds(a + b * share);
    case Kind::triangular:
      return from_seconds(math::quantile(math::triangular(a, b, c), share));
    case Kind::normal:
      return from_seconds(std::max(0.0, a + b * z(std::lerp(math::cdf(math::normal(), -a / b), 1.0, share))));
    case Kind::lognormal:
      return from_seconds(std::exp(a + b * z(share)));
    case Kind::weibull:
      return from_seconds(b * std::pow(-std::log1p(-share), 1 / a));
    case Kind::empirical:
      return (*rising_)[static_cast<std::size_t>(share * static_cast<double>(rising_->size()))];
    case Kind::fixed:
      break;
  }
  return mean_;
}

Duration RandomDuration::sample(std::uint64_t key) const {
  namespace random = boost::random;
  pcg64_fast engine = stream(key);
  const auto [a, b, c] = parameters_;
  double value = 0;
  switch (kind_) {
    case Kind::erlang:
      if (a > 8) return from_seconds(random::gamma_distribution<>(a, b)(engine));
      for (int phase = 0; phase < a; ++phase) value += random::exponential_distribution<>()(engine);
      return from_seconds(value * b);
    case Kind::uniform:
      return from_seconds(a + b * draw_share(key));
    case Kind::triangular:
      return from_seconds(random::triangle_distribution<>(a, b, c)(engine));
    case Kind::normal:
      for (value = -1; value < 0;) value = random::normal_distribution<>(a, b)(engine);
      return from_seconds(value);
    case Kind::lognormal:
      return from_seconds(random::lognormal_distribution<>(a, b)(engine));
    case Kind::weibull:
      return from_seconds(random::weibull_distribution<>(a, b)(engine));
    case Kind::empirical:
      return (*values_)[engine(values_->size())];
    case Kind::fixed:
      break;
  }
  return mean_;
}

}  // namespace shoptwin
