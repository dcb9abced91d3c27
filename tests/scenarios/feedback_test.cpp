#include <gmock/gmock.h>

#include "scenarios/optimize/confirmation.hpp"
#include "tests/support/generated.hpp"
#include "tests/support/optimizing.hpp"

namespace shoptwin {
namespace {

using testing::HasSubstr;

double mean_of_figure(const Run& run, std::string_view key) { return estimate(run, figure(key)).mean.value_or(-1); }

double best_value(const std::string& yaml, ShopObjective objective) {
  return mean_of_figure(best_of(optimized(yaml, {objective})), figure(objective).key);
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
  const Optimized result = optimized(kOneTower, {});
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
  const std::string two =
      "machines: {m: {}, n: {}}\nparts: {p: {routing: {machines: [m, n], time: 10}}}\norders: {A: {part: p}, B: {part: "
      "p}}\n";
  EXPECT_EQ(best_value(two + "simulation: {preference: [A/1, B/1]}", ShopObjective::makespan), 20 * 60);
  EXPECT_EQ(best_value(two + "simulation: {preference: [A/1]}", ShopObjective::makespan), 10 * 60);
}

TEST(Feedback, FindsTheFewestLateOrdersAndCountsWeights) {
  // Moore and Hodgson's rule: in due-date order all three are late, and with the longest put last only that one is.
  const std::string shop = "machines: {m: {}}\nparts: {p: {routing: {machines: m, time: 1}}}\n";
  const auto late = [&](const std::string& weight) {
    const Optimized result = optimized(shop + "orders: {A: {part: p, quantity: 4, due: 4" + weight +
                                           "}, B: {part: p, quantity: 2, due: 5}, C: {part: p, quantity: 3, due: 5}}",
                                       {ShopObjective::late});
    return std::pair(outcome_of(best_of(result)).orders_late, completion(best_of(result), 0));
  };
  EXPECT_EQ(late(""), std::pair(1L, 9.0));
  EXPECT_EQ(late(", weight: 3"), std::pair(2L, 4.0));
  const Optimized weighted =
      optimized(shop + "orders: {A: {part: p, due: 1}, B: {part: p, due: 1, weight: 5}}", {ShopObjective::tardiness});
  EXPECT_EQ(completion(best_of(weighted), 1), 1);
  EXPECT_THAT(summary_of(weighted), HasSubstr("Tardiness, by the orders' weights, falls from 5 min to 1 min"));
}

constexpr const char* kQuickOrOnTime = R"(
machines: {a: {}, b: {}}
parts: {p: {routing: [{machines: a, time: 50}, {machines: b, time: 10}]}, q: {routing: [{machines: a, time: 10}, {machines: b, time: 50}]}}
orders: {A: {part: p, due: 60}, B: {part: q, due: 200}})";

TEST(Guards, NoOrderBecomesLateUnlessThatIsAllowedAndThenItIsSaid) {
  const Optimized kept = optimized(kQuickOrOnTime, {});
  EXPECT_EQ(completion(best_of(kept), 1), 110);
  EXPECT_THAT(summary_of(kept), HasSubstr("--allow-late"));
  const Optimized allowed = optimized(kQuickOrOnTime, {.allow_late = true});
  EXPECT_EQ(minutes(outcome_of(best_of(allowed)).makespan), 70);
  EXPECT_THAT(summary_of(allowed),
              HasSubstr("Worse than before: orders late (from 0 to 1) and tardiness (from 0 min to 10 min)."));
}

TEST(Guards, ScrapIsNoGain) {
  const std::string shop = R"(
machines: {a: {hourly_rate: 60}, b: {hourly_rate: 60}, grinder: {hourly_rate: 60}}
parts:
  p:
    operations: {careful: {machines: a, time: 1}, sloppy: {machines: b, time: 2, scrap: 50%}, grind: {machines: grinder, time: 10, after: [careful, sloppy]}}
    one_of: [careful, sloppy]
orders: {A: {part: p, quantity: 100, due: 10}})";
  for (std::size_t objective = 0; objective < kShopObjectiveNames.size(); ++objective)
    EXPECT_EQ(outcome_of(best_of(optimized(shop, {static_cast<ShopObjective>(objective)}, 100))).orders.at(0).good,
              100);
}

TEST(Guards, WorkLeftUndoneIsNoGain) {
  // A is open at the horizon either way, but on `stopped` it would cost nothing and hold nobody up.
  const std::string shop = R"(
machines: {m: {hourly_rate: 60}, stopped: {maintenance: {from: 0, to: 1000}}}
parts: {big: {routing: {machines: [m, stopped], time: 10}}, small: {routing: {machines: m, time: 5}}}
orders: {A: {part: big, quantity: 20, priority: 1}, B: {part: small, due: 50}}
simulation: {horizon: 100})";
  for (const ShopObjective objective :
       {ShopObjective::cost, ShopObjective::flow, ShopObjective::tardiness, ShopObjective::late})
    EXPECT_EQ(minutes_in(best_of(optimized(shop, {objective})), 0, MachineState::run), 100);
}

TEST(Guards, PushingAnOrderIntoTheWindowIsNoGain) {
  // On the slow machine Q would end in the window, and bring the mean down from 100 to 60.
  const Optimized result = optimized(R"(
machines: {m: {}, quick: {}, slow: {}}
parts: {long: {routing: {machines: m, time: 100}}, short: {routing: {machines: {quick: 5, slow: 20}}}}
orders: {L: {part: long}, Q: {part: short}}
simulation: {warmup: 10})",
                                     {ShopObjective::flow});
  EXPECT_EQ(completion(best_of(result), 1), 5);
}

TEST(Feedback, OnABusyShopBeatsEveryRuleByATenth) {
  const std::string shop = busy_shop(1, 60);
  double best_rule = HUGE_VAL;
  for (const std::string_view rule : kDispatchNames)
    best_rule = std::min(
        best_rule, mean_of_figure(simulated(with_overlay(shop, fmt::format("simulation: {{dispatch: {}}}", rule))),
                                  "tardiness_s"));
  EXPECT_LT(mean_of_figure(best_of(optimized(shop, {ShopObjective::tardiness}, 1000)), "tardiness_s"), 0.9 * best_rule);
}

TEST(Feedback, SharesOutWorkThatTheFewestSetupsPutOnOneMachine) {
  // All 48 on the five-axis take 48 x 120. With a third there and the rest in two setups of 60 on four mills, 16 x 60 +
  // 120 would do; at the least, 48 x 120 / 5.
  std::string shop = R"(
machines: {five: {setup_time: 20}, mill: {count: 4, setup_time: 10}}
parts:
  p0: &block
    clampings: {round: {directions: [+z, +x], machines: five}, upright: {directions: +z}, sideways: {directions: +x}}
    operations: {top: {machines: [five, mill], directions: +z, time: 5}, side: {machines: [five, mill], directions: +x, time: 5}}
)";
  std::string orders = "orders:\n";
  for (int order = 0; order < 48; ++order) {
    if (order > 0) shop += fmt::format("  p{}: *block\n", order);
    orders += fmt::format("  O{0}: {{part: p{0}, quantity: 10}}\n", order);
  }
  const auto makespan = [&](const Brief& brief) {
    return minutes(outcome_of(best_of(optimized(shop + orders, brief, 2000))).makespan);
  };
  EXPECT_EQ(makespan({}), 1200);
  EXPECT_EQ(makespan({.plans_again = false}), 48 * 120);
}

TEST(Feedback, FindsAKnownOptimumWhateverShiftsPeopleAndFixturesTheShopHas) {
  // Fisher and Thompson's 6 x 6 job shop (1963), whose least makespan is 55: six days of 8 h, a weekend, and 7 h.
  constexpr std::array<std::array<int, 12>, 6> kJobs{{{2, 1, 0, 3, 1, 6, 3, 7, 5, 3, 4, 6},
                                                      {1, 8, 2, 5, 4, 10, 5, 10, 0, 10, 3, 4},
                                                      {2, 5, 3, 4, 5, 8, 0, 9, 1, 1, 4, 7},
                                                      {1, 5, 0, 5, 2, 5, 3, 3, 4, 8, 5, 9},
                                                      {2, 9, 1, 3, 4, 5, 5, 4, 0, 3, 3, 1},
                                                      {1, 3, 3, 3, 5, 9, 0, 10, 4, 4, 2, 1}}};
  std::string shop = R"(
calendars: {days: {shifts: {days: mon-fri, from: '00:00', to: '08:00'}}}
crews: {people: {count: 6, calendar: days}}
fixtures: {vise: {count: 6}}
machines: {m0: &m {calendar: days, crew: people, attended: true}, m1: *m, m2: *m, m3: *m, m4: *m, m5: *m}
orders:
)";
  for (std::size_t job = 0; job < kJobs.size(); ++job) {
    shop += fmt::format("  J{}: {{part: p, routing: [", job);
    for (std::size_t at = 0; at < kJobs[job].size(); at += 2)
      shop += fmt::format("{{machines: m{}, time: {}h, fixture: vise}}, ", kJobs[job][at], kJobs[job][at + 1]);
    shop += "]}\n";
  }
  const Optimized result = optimized(shop, {}, 300);
  EXPECT_EQ(hours(outcome_of(best_of(result)).makespan), 8 * 24 + 7);
  EXPECT_GT(result.study.feedback.value_or(Feedback()).moves[static_cast<std::size_t>(Move::path)].better, 0);
}

TEST(Feedback, AmongTiesPrefersFewerSetups) {
  const Optimized result = optimized(
      "machines: {m: {}}\nparts: {p: {routing: {machines: m, time: 1}}, q: {routing: {machines: m, time: 1}}}\n"
      "orders: {A: {part: p}, B: {part: q}, C: {part: p}}",
      {});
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
                                       {}, 60);
    const Feedback feedback = result.study.feedback.value_or(Feedback());
    if (!feedback.explanation.at(0).starts_with("No clear gain")) continue;
    ++doubted;
    EXPECT_TRUE(result.study.runs[0].results.outcomes == result.study.runs[1].results.outcomes);
  }
  EXPECT_GT(doubted, 4);
}

// Shops that have every rule of the floor.
TEST(Feedback, ImprovesManyGeneratedShopsWithoutHarmAndItsOverlayGivesItsFiguresForAnyJobs) {
  const char* wanted = std::getenv("SHOPTWIN_OPTIMIZED_SHOPS");
  int shops = 0;
  int improved = 0;
  for (int seed = 0; seed < (wanted != nullptr ? std::stoi(wanted) : 30) && !HasFailure(); ++seed) {
    std::string yaml = any_generated_shop(seed);
    yaml.replace(yaml.find("replications: 1"), 15, "replications: 6");
    SCOPED_TRACE(fmt::format("seed {}\n{}", seed, yaml));
    const bool arrivals = yaml.find("arrivals") != std::string::npos;
    const Brief brief{static_cast<ShopObjective>(arrivals ? 1 + seed % 4 : seed % 5)};
    const Optimized result = optimized(yaml, brief, 120);
    if (!result.study.feedback) continue;
    const shoptwin::Run& baseline = result.study.runs.at(0);
    ++shops;
    if (change_in(brief.objective, best_of(result), baseline).mean < 0) ++improved;
    EXPECT_LE(result.study.feedback->evaluations, 120);
    for (const std::string_view key : {"orders_late", "tardiness_s"}) {
      if (brief.objective != ShopObjective::tardiness && brief.objective != ShopObjective::late)
        EXPECT_LE(mean_of_figure(best_of(result), key), mean_of_figure(baseline, key) + 1e-6);
    }
    std::string told;
    EXPECT_TRUE(simulated(with_overlay(yaml, result.overlay, &told)).results.outcomes ==
                best_of(result).results.outcomes);
    EXPECT_THAT(told, testing::Not(HasSubstr("advi")));
    if (seed < 6) EXPECT_EQ(optimized(yaml, brief, 120, 3).overlay, result.overlay);
  }
  EXPECT_GT(3 * improved, shops) << improved << " of " << shops;
}

}  // namespace
}  // namespace shoptwin
