#include <gmock/gmock.h>

#include "scenarios/feedback/optimize.hpp"
#include "scenarios/feedback/readings.hpp"
#include "scenarios/study/replications.hpp"
#include "tests/support/generated.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using testing::HasSubstr;

Optimized optimized(const std::string& yaml, ShopObjective objective, int evaluations = 400, int jobs = 1) {
  Problems problems;
  Workplace workplace;
  workplace.jobs = jobs;
  return optimize(variant_of(yaml), {objective, {}, evaluations}, workplace, problems);
}

double best_value(const std::string& yaml, ShopObjective objective) {
  return estimate(optimized(yaml, objective).study.runs.at(1), figure(objective)).mean.value_or(-1);
}

constexpr const char* kOneTower = R"(
machines: {m: {count: 2, setup_time: 5}}
fixtures: {tower: {}, vise: {count: 2}}
parts:
  p:
    clampings: {all: {fixture: tower, directions: [x, y]}, x: {fixture: vise, directions: x}, y: {fixture: vise, directions: y}}
    operations: {a: {machines: m, directions: x, time: 10}, b: {machines: m, directions: y, time: 10}}
orders: {A: {part: p, quantity: 3}, B: {part: p, quantity: 2}}
)";

TEST(Feedback, AScarceFixtureIsPricedAndWorkMovesOffIt) {
  const Optimized result = optimized(kOneTower, ShopObjective::makespan);
  // In turn on the tower they take 5 + 60 + 40. With B in vises, A's 65 min are the longest.
  EXPECT_EQ(completion(result.study.runs[0], 1), 105);
  EXPECT_EQ(minutes(outcome_of(result.study.runs[1]).makespan), 65);
  const Feedback feedback = result.study.feedback.value_or(Feedback());
  EXPECT_THAT(feedback.rounds.at(1).dearest, testing::StartsWith("tower"));
  EXPECT_THAT(feedback.explanation.at(1),
              HasSubstr("B (p) moves from m (tower) to m (vise), in 2 setups instead of 1; it is done 55 min earlier"));
}

TEST(Feedback, FindsWhatSchedulingTheoryPrescribes) {
  // Johnson's rule gives B, A, C on two machines: 1 + 4 + 6 + 2.
  EXPECT_EQ(best_value(R"(
machines: {m: {}, n: {}}
parts:
  a: {routing: [{machines: m, time: 4}, {machines: n, time: 6}]}
  b: {routing: [{machines: m, time: 1}, {machines: n, time: 4}]}
  c: {routing: [{machines: m, time: 5}, {machines: n, time: 2}]}
orders: {C: {part: c}, A: {part: a}, B: {part: b}})",
                       ShopObjective::makespan),
            13 * 60);
  const std::string one_machine = "machines: {m: {}}\nparts: {p: {routing: {machines: m, time: 1}}}\n";
  // Shortest first: (1 + 3 + 8) / 3.
  EXPECT_EQ(best_value(one_machine + "orders: {A: {part: p, quantity: 5}, B: {part: p}, C: {part: p, quantity: 2}}",
                       ShopObjective::flow),
            4 * 60);
  // Only a machine that waits for B has nothing late.
  EXPECT_EQ(best_value(one_machine + "orders: {A: {part: p, quantity: 9, due: 20}, B: {part: p, release: 1, due: 2}}",
                       ShopObjective::tardiness),
            0);
  // Two hours at 10 are cheaper than one at 50.
  EXPECT_EQ(best_value("machines: {fast: {hourly_rate: 50}, slow: {hourly_rate: 10}}\nparts: {p: {routing: {machines: "
                       "{fast: 1h, slow: 2h}}}}\n"
                       "orders: {A: {part: p}}",
                       ShopObjective::cost),
            20);
}

TEST(Feedback, KeepsWhatTheUserHasSettled) {
  EXPECT_EQ(
      best_value(std::string(kOneTower) + "plans: {p: {machine: m, operations: [a, b]}}", ShopObjective::makespan),
      105 * 60);
  const std::string shop = "machines: {m: {}}\nparts: {p: {routing: {machines: m, time: 1}}}\n";
  // The long order goes first either way: (9 + 10) / 2.
  EXPECT_EQ(best_value(shop + "orders: {A: {part: p, quantity: 9, priority: 1}, B: {part: p}}", ShopObjective::flow),
            570);
  EXPECT_EQ(best_value(shop + "orders: {A: {part: p, quantity: 9}, B: {part: p}}\nsimulation: {sequence: {m: A/1}}",
                       ShopObjective::flow),
            570);
}

TEST(Feedback, AmongTiesPrefersFewerSetups) {
  const Optimized result = optimized(
      "machines: {m: {}}\nparts: {p: {routing: {machines: m, time: 1}}, q: {routing: {machines: m, time: 1}}}\n"
      "orders: {A: {part: p}, B: {part: q}, C: {part: p}}",
      ShopObjective::makespan);
  EXPECT_EQ(outcome_of(result.study.runs[1]).setups, 2);
}

TEST(Feedback, AGainThatIsNotClearIsNotRecommended) {
  // The second machine takes 115 min against 125 on average, but two replications can seldom prove so little.
  int doubted = 0;
  for (int seed = 1; seed <= 8; ++seed) {
    const Optimized result = optimized(fmt::format(R"(
machines: {{m: {{failures: {{between: {{distribution: exponential, mean: 20}}, repair: 5}}}}, n: {{setup_time: 15}}}}
parts: {{p: {{routing: {{machines: [m, n], time: 100}}}}}}
orders: {{A: {{part: p}}}}
simulation: {{replications: 2, seed: {}}})",
                                                   seed),
                                       ShopObjective::makespan, 60);
    const Feedback feedback = result.study.feedback.value_or(Feedback());
    if (!feedback.explanation.at(0).starts_with("No clear gain")) continue;
    ++doubted;
    EXPECT_TRUE(result.study.runs[0].results.outcomes == result.study.runs[1].results.outcomes);
  }
  EXPECT_GT(doubted, 4);
}

TEST(Feedback, OnGeneratedShopsIsNeverWorseAndItsOverlayGivesItsFiguresForAnyJobs) {
  for (int seed = 0; seed < 24; ++seed) {
    std::string yaml = generated_shop(seed);
    yaml.replace(yaml.find("replications: 1"), 15, "replications: 4");
    SCOPED_TRACE(yaml);
    const bool arrivals = yaml.find("arrivals") != std::string::npos;
    const auto objective = static_cast<ShopObjective>(arrivals ? 1 + seed % 3 : seed % 4);
    const Optimized result = optimized(yaml, objective, 90);
    const auto& runs = result.study.runs;
    EXPECT_LE(result.study.feedback.value_or(Feedback()).evaluations, 90);
    EXPECT_LE(difference(runs.at(1), runs.at(0), figure(objective)).mean.value_or(0), 1e-9);
    Problems problems;
    const Variant again =
        read_base(variant_of(yaml).scenario->document.with_text(result.overlay, "best.yaml", problems), problems);
    EXPECT_TRUE(run_variants({again}, {}, problems).at(0).results.outcomes == runs[1].results.outcomes);
    if (seed < 6) EXPECT_EQ(optimized(yaml, objective, 90, 3).overlay, result.overlay);
  }
}

}  // namespace
}  // namespace shoptwin
