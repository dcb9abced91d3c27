// What is drawn once for an order, or in step with its other draws.
#include <gmock/gmock.h>

#include "planner/core/random_stream.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

/// The variance of the only order's completion, in square minutes.
double variance_of_completion(const std::string& yaml) {
  const Run run = simulated(yaml);
  double sum = 0;
  double squares = 0;
  for (const auto& [number, outcome] : run.results.outcomes) {
    sum += minutes(outcome.makespan);
    squares += std::pow(minutes(outcome.makespan), 2);
  }
  return squares / run.results.replications() - std::pow(sum / run.results.replications(), 2);
}

TEST(OrderDraws, OneDrawHoldsForAllPiecesAndLots) {
  // A uniform time from 0 to 12 has a variance of 12. Ten draws have 10 times that, and ten times one draw 100 times.
  const auto variance = [](const char* scope) {
    return variance_of_completion(fmt::format(
        "machines: {{m: {{}}}}\nsimulation: {{replications: 1500}}\norders: {{A: {{part: p, quantity: 10, lot_size: "
        "3}}}}\n"
        "parts: {{p: {{routing: {{machines: m, time: {{distribution: uniform, min: 0, max: 12}}, drawn_per: {}}}}}}}",
        scope));
  };
  EXPECT_NEAR(variance("piece"), 120, 12);
  EXPECT_NEAR(variance("order"), 1200, 120);
}

TEST(OrderDraws, WaitsGoTogetherAsFarAsTheirCorrelationSays) {
  // Two such waits have a variance of 2 x 12 x (1 + correlation).
  for (const int percent : {0, 50, 100}) {
    const std::string step = "{machines: m, time: 1, wait_time: {distribution: uniform, min: 0, max: 12}}";
    EXPECT_NEAR(variance_of_completion(fmt::format("machines: {{m: {{}}}}\nsimulation: {{replications: 3000, "
                                                   "wait_correlation: {0}%}}\norders: {{A: {{part: p}}}}\n"
                                                   "parts: {{p: {{routing: [{1}, {1}]}}}}",
                                                   percent, step)),
                24 * (1 + percent / 100.0), 2.5);
  }
}

TEST(OrderDraws, QuantilesAreThoseOfTheDraws) {
  using namespace std::chrono_literals;
  for (const RandomDuration& time :
       {RandomDuration::exponential(1h), RandomDuration::erlang(1h, 3), RandomDuration::uniform(1h, 2h),
        RandomDuration::triangular(1h, 1h, 5h), RandomDuration::normal(1h, 1h), RandomDuration::lognormal(1h, 2h),
        RandomDuration::weibull(1h, 0.7), RandomDuration::empirical({4h, 1h, 5h, 2h, 3h})}) {
    constexpr int kDraws = 4000;
    for (const double share : {0.199, 0.599}) {
      int below = 0;
      for (int key = 0; key < kDraws; ++key) below += time.draw(subkey(1, key)) <= time.quantile(share) ? 1 : 0;
      EXPECT_NEAR(static_cast<double>(below) / kDraws, share, 0.03);
    }
  }
}

TEST(OrderDraws, WhatIsLeftOfAWaitHoldsNoMachine) {
  const shoptwin::Run run = simulated(R"(
machines: {a: {}, b: {}}
parts: {p: {routing: [{machines: a, time: 10}, {machines: b, time: 20}]}}
orders: {A: {part: p, at_step: op20, wait_left: 90}, B: {part: p}})");
  EXPECT_EQ(completion(run, 0), 110);
  EXPECT_EQ(completion(run, 1), 30);
  EXPECT_EQ(minutes_spent(run, 0, Cause::wait_time), 90);
}

TEST(OrderDraws, KeysThatCanDoNothingSaySo) {
  const std::string said =
      said_of({{"shop.yaml",
                "machines: {m: {}}\nparts: {p: {routing: {machines: m, time: 1h, drawn_per: order}}}\n"
                "orders: {A: {part: p, back: 1h, wait_left: 1h}}\nsimulation: {wait_correlation: 50%}"}});
  for (const char* key : {"`drawn_per` has no effect", "`wait_left` has no effect", "`wait_correlation` has no effect"})
    EXPECT_THAT(said, testing::HasSubstr(key));
}

}  // namespace
}  // namespace shoptwin
