#include <gtest/gtest.h>

#include <algorithm>
#include <numbers>

#include "sim/engine/state.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using namespace std::chrono_literals;

constexpr int kDraws = 20'000;

double normal_below(double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; }

/// Kolmogorov and Smirnov's test at the 0.1% level, on the keys that the floor uses; and the mean. All in seconds.
void expect_distribution(const RandomDuration& duration, double mean, const std::function<double(double)>& below) {
  std::vector<double> draws(kDraws);
  for (int i = 0; i < kDraws; ++i) draws[i] = seconds(duration.draw(key_for(7, Purpose::cut, i)));
  std::ranges::sort(draws);
  double distance = 0;
  for (int i = 0; i < kDraws; ++i) distance = std::max(distance, std::abs(below(draws[i]) - (i + 0.5) / kDraws));
  EXPECT_LT(distance, 1.95 / std::sqrt(kDraws));
  EXPECT_NEAR(seconds(duration.mean()), mean, 0.001);
  const Estimate measured = estimate(draws);
  EXPECT_NEAR(measured.mean.value_or(0), mean, 2 * measured.ci95.value_or(0));
}

TEST(Distributions, Exponential) {
  expect_distribution(RandomDuration::exponential(600s), 600, [](double x) { return 1 - std::exp(-x / 600); });
}

TEST(Distributions, Uniform) {
  expect_distribution(RandomDuration::uniform(100s, 500s), 300, [](double x) { return (x - 100) / 400; });
}

TEST(Distributions, Triangular) {
  expect_distribution(RandomDuration::triangular(100s, 200s, 600s), 300, [](double x) {
    return x < 200 ? (x - 100) * (x - 100) / (500 * 100) : 1 - (600 - x) * (600 - x) / (500 * 400);
  });
}

TEST(Distributions, NormalRedrawnBelowZero) {
  // From tables: 100 + 100 x 0.241971 / 0.841345.
  expect_distribution(RandomDuration::normal(100s, 100s), 128.760,
                      [](double x) { return (normal_below(x / 100 - 1) - normal_below(-1)) / normal_below(1); });
}

TEST(Distributions, Lognormal) {
  expect_distribution(RandomDuration::lognormal(600s, 300s), 600, [](double x) {
    return normal_below((std::log(x / 600) + std::log(1.25) / 2) / std::sqrt(std::log(1.25)));
  });
}

TEST(Distributions, Erlang) {
  for (const int k : {3, 20}) {
    expect_distribution(RandomDuration::erlang(600s, k), 600, [k](double x) {
      double above = 0;
      for (int n = 0; n < k; ++n) above += std::exp(-x * k / 600) * std::pow(x * k / 600, n) / std::tgamma(n + 1);
      return 1 - above;
    });
  }
}

TEST(Distributions, Weibull) {
  // With shape 2 the mean is the scale times half the root of pi.
  expect_distribution(RandomDuration::weibull(600s, 2), 600,
                      [](double x) { return 1 - std::exp(-std::numbers::pi * x * x / (1200 * 1200)); });
}

TEST(Distributions, Empirical) {
  const RandomDuration duration = RandomDuration::empirical({1s, 2s, 2s, 7s});
  std::map<Duration, int> counts;
  for (int i = 0; i < kDraws; ++i) ++counts[duration.draw(key_for(7, Purpose::cut, i))];
  double chi_square = 0;
  for (const auto& [value, share] : {std::pair{1s, 0.25}, {2s, 0.5}, {7s, 0.25}}) {
    chi_square += std::pow(counts[value] - share * kDraws, 2) / (share * kDraws);
  }
  EXPECT_EQ(counts.size(), 3U);
  EXPECT_LT(chi_square, 13.8);  // The 0.1% point for two degrees of freedom.
  EXPECT_EQ(duration.mean(), 3s);
}

TEST(Streams, AnUnrelatedEditChangesNoOtherDraw) {
  const auto shop = [](const char* before) {
    return fmt::format(R"(
machines: {{{0}: {{}}, m: {{failures: {{between: {{distribution: exponential, mean: 30}}, repair: {{distribution: uniform, min: 1, max: 9}}}}}}}}
parts: {{{0}: {{routing: {{machines: {0}, time: {{distribution: exponential, mean: 3}}}}}}, p: {{routing: {{machines: m, scrap: 20%, time: {{distribution: exponential, mean: 3}}}}}}}}
orders: {{{0}: {{part: {0}, quantity: 9}}, A: {{part: p, quantity: 40}}}})",
                       before);
  };
  const auto one = simulated(shop("x"));
  const auto other = simulated(shop("y"));
  for (const auto& [number, outcome] : one.results.outcomes) {
    EXPECT_TRUE(outcome.orders.at(1) == other.results.outcomes.at(number).orders.at(1));
    EXPECT_FALSE(outcome.orders.at(0) == other.results.outcomes.at(number).orders.at(0));
  }
}

TEST(Queueing, ASingleServerMatchesPollaczekAndKhinchine) {
  const auto run = simulated(R"(
machines: {m: {}}
parts: {p: {routing: {machines: m, time: {distribution: uniform, min: 2, max: 10}}}}
arrivals: {a: {every: {distribution: exponential, mean: 10}, parts: p}}
simulation: {warmup: 1d, horizon: 21d, replications: 20})");
  // 6 + 0.1 x (36 + 64 / 12) / (2 x 0.4) min.
  const Estimate flow = estimate(run, figure("mean_flow_s"));
  EXPECT_NEAR(flow.mean.value_or(0), 670, 2 * flow.ci95.value_or(0));
  EXPECT_LT(flow.ci95, 20);
  EXPECT_NEAR(utilization(run, GroupId(0)).mean.value_or(0), 0.6, 0.01);
}

}  // namespace
}  // namespace shoptwin
