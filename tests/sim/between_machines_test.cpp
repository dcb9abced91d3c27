#include <gmock/gmock.h>

#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::vector<double> completions_of(const std::string& yaml) {
  const Run run = simulated(yaml);
  std::vector<double> all;
  for (std::size_t order = 0; order < run.shop().orders.size(); ++order) all.push_back(completion(run, order));
  return all;
}

double mean_minutes(const Run& run, std::string_view key) { return estimate(run, figure(key)).mean.value_or(0) / 60; }

TEST(Alternates, ALotTakesOneAtOnceOrAfterItsPatienceUnlessItIsPinned) {
  const auto with = [](const char* simulation, const char* plan = "{machine: m1}") {
    return completions_of(
        fmt::format("machines: {{m1: {{}}, m2: {{}}}}\nparts: {{p: {{routing: {{machines: {{m1: 60, m2: 80}}}}}}}}\n"
                    "orders: {{A: {{part: p}}, B: {{part: p}}}}\nplans: {{p: {}}}\nsimulation: {{{}}}",
                    plan, simulation));
  };
  EXPECT_THAT(with(""), ElementsAre(60, 120));
  EXPECT_THAT(with("alternates: free"), ElementsAre(60, 80));
  EXPECT_THAT(with("alternates: free, alternate_after: 30"), ElementsAre(60, 110));
  // Its own group comes free in the instant in which its patience ends.
  EXPECT_THAT(with("alternates: free, alternate_after: 60"), ElementsAre(60, 120));
  EXPECT_THAT(with("alternates: free", "{machine: m1, fixed: true}"), ElementsAre(60, 120));
  EXPECT_THAT(with("alternates: free, sequence: {m1: [A/1, B/1]}"), ElementsAre(60, 120));
}

TEST(Alternates, TheQuickestWithItsChangeoverIsTakenAndThenTheFirstInTheFile) {
  const auto run = simulated(R"(
machines: {m1: {}, slow: {setup_time: 50}, first: {setup_time: 5}, second: {setup_time: 25}}
parts: {p: {routing: {machines: {m1: 99, second: 10, slow: 10, first: 30}, planned_machine: m1}}}
orders: {A: {part: p}, B: {part: p}}
simulation: {alternates: free})");
  EXPECT_EQ(minutes_in(run, 2, MachineState::run), 30);
}

TEST(Alternates, MustSuitTheClampingTheMagazineAndTheToolsLife) {
  EXPECT_THAT(completions_of(R"(
machines: {a: {}, unsuited: {}, small: {magazine: 1}, wearing: {}, slow: {}}
tools: {s: {life: 12}, t: {}}
parts:
  p:
    clampings: {top: {directions: +z, machines: [a, small, wearing, slow]}}
    operations:
      x: {machines: {a: 10, unsuited: 1, small: 1, wearing: 13, slow: 12}, directions: +z, tools: s}
      y: {machines: {a: 40, unsuited: 1, small: 1, wearing: 1, slow: 12}, directions: +z, tools: t}
plans: {p: {machine: a, operations: [x, y]}}
orders: {A: {part: p}, B: {part: p}}
simulation: {alternates: free})"),
              ElementsAre(50, 24));
}

TEST(Alternates, TwoLikeMachinesAreAnMM2Queue) {
  // At a load of 0.75 the mean flow time is 90 / (1 - 0.75^2).
  const auto run = simulated(R"(
machines: {m1: {}, m2: {}}
parts: {p: {routing: {machines: [m1, m2], time: {distribution: exponential, mean: 90}}}}
arrivals: {jobs: {every: {distribution: exponential, mean: 60}, parts: p}}
simulation: {alternates: free, warmup: 20d, horizon: 1000d, replications: 6})");
  EXPECT_NEAR(mean_minutes(run, "mean_flow_s"), 205.7, 10);
}

TEST(Alternates, APatientLotIsNotStuckBeforeAGroupThatNeverOpens) {
  EXPECT_THAT(completions_of(R"(
calendars: {never: {}, days: {shifts: {days: mon-sun, from: '00:00', to: '12:00'}}}
machines: {m1: {calendar: never}, m2: {calendar: days}}
parts: {p: {routing: {machines: [m1, m2], time: 1}}}
orders: {A: {part: p}}
simulation: {alternates: free, alternate_after: 20d})"),
              ElementsAre(20 * 1440 + 1));
}

TEST(Efficiency, DividesEveryTaskButNotTheWear) {
  const auto run = simulated(R"(
machines: {m: {efficiency: 80%, setup_time: 40, load_time: 4}}
tools: {t: {life: 20, replace_time: 8}}
parts: {p: {routing: {machines: m, tools: t, time: 10, lot_time: 12}}}
orders: {A: {part: p, quantity: 4}})");
  EXPECT_EQ(completion(run, 0), (40 + 12 + 4 * 14 + 8) / 0.8);
  EXPECT_EQ(outcome_of(run).tools_replaced.at(0), 1);
}

TEST(Waits, HoldNothingAndAStepsMoveReplacesTheShops) {
  const auto run = simulated(R"(
machines: {a: {}, b: {}, c: {}}
parts: {p: {routing: [{machines: a, time: 10, wait_time: 100, move_time: 5}, {machines: b, time: 1}, {machines: c, time: 1, wait_time: 7, move_time: 99}]}}
orders: {A: {part: p}, B: {part: p}}
simulation: {move_time: 30, horizon: 164})");
  EXPECT_EQ(completion(run, 0), 10 + 100 + 5 + 1 + 30 + 1 + 7);
  EXPECT_EQ(completion(run, 1), 164);
  EXPECT_EQ(minutes_spent(run, 0, Cause::wait_time), 107);
}

TEST(Waits, ASetupTakesTheLongestOfItsOperations) {
  EXPECT_THAT(completions_of("machines: {m: {}}\nparts: {p: {operations: {x: {machines: m, time: 1, wait_time: 30}, y: "
                             "{machines: m, time: 1, wait_time: 20}}}}\norders: {A: {part: p}}"),
              ElementsAre(32));
}

TEST(LeadDays, EndAtTheSameClockTimeSoManyWorkingDaysLater) {
  const auto done = [](const char* start, const char* shifts) {
    const auto run = simulated(fmt::format(R"(
start: {}
timezone: Europe/Berlin
calendars: {{own: {{shifts: [{}], closed: 2027-03-30}}}}
machines: {{m: {{count: unlimited, {}}}}}
parts: {{p: {{routing: {{machines: m, lead_days: 2}}}}}}
orders: {{A: {{part: p, quantity: 5}}}})",
                                           start, shifts, *shifts != 0 ? "calendar: own" : ""));
    return run.shop().clock.text(outcome_of(run).orders.at(0).completion);
  };
  const char* days = "{days: mon-thu, from: '08:00', to: '16:00'}, {days: fri, from: '08:00', to: '12:00'}";
  // The clocks change on Sunday the 28th, and Tuesday the 30th is a holiday.
  EXPECT_EQ(done("2027-03-26 10:00", days), "Wed 2027-03-31 10:00");
  EXPECT_EQ(done("2027-03-22 05:00", days), "Wed 2027-03-24 08:00");
  EXPECT_EQ(done("2027-03-24 14:00", days), "Mon 2027-03-29 08:00");
  EXPECT_EQ(done("2027-03-26 22:30", ""), "Tue 2027-03-30 22:30");
}

TEST(Assemblies, AnOrderEntersAfterTheLastThatItWaitsForAndIsTimedFromItsRelease) {
  const auto run = simulated(R"(
machines: {m: {count: 3}}
parts: {p: {routing: {machines: m, time: 10}}}
orders: {PUMP: {part: p, after: [BODY, SHAFT], release: 5}, SHAFT: {part: p, quantity: 3}, BODY: {part: p, quantity: 5}, LATE: {part: p, after: SHAFT, release: 70}})");
  EXPECT_EQ(std::pair(completion(run, 0), completion(run, 3)), std::pair(60.0, 80.0));
  EXPECT_THAT(run.results.accounts.at(0), testing::Contains(TimeSpent{Cause::order, 2, std::chrono::minutes(45)}));
}

TEST(Assemblies, DueDateAndPriorityPassDownForRankingAlone) {
  for (const char* pump : {"due: 25", "priority: 1"}) {
    const auto run = simulated(fmt::format(R"(
machines: {{m: {{}}}}
parts: {{p: {{routing: {{machines: m, time: 20}}}}}}
orders: {{OTHER: {{part: p, due: 999}}, PIN: {{part: p}}, SHAFT: {{part: p, after: PIN}}, PUMP: {{part: p, after: SHAFT, {}}}}}
simulation: {{dispatch: edd}})",
                                           pump));
    EXPECT_EQ(completion(run, 0), 80);
    EXPECT_LE(outcome_of(run).orders_late, 1);
  }
}

TEST(Assemblies, ALoopIsAnErrorAndAnOrderWithoutAGoodPieceHoldsUpTheRest) {
  const std::string shop = "machines: {m: {}}\nparts: {p: {routing: {machines: m, time: 1, scrap: 100%}}}\n";
  EXPECT_THAT(errors_of(shop + "orders: {X: {part: p, after: L}, L: {part: p, after: R}, R: {part: p, after: L}}"),
              HasSubstr("error: L and R each wait for the next"));
  const auto run = simulated(shop + "orders: {A: {part: p}, B: {part: p, after: A}}");
  EXPECT_EQ(run.findings.at(0).code, "stuck");
  EXPECT_THAT(run.findings.at(0).message, HasSubstr("B waits for A, which scrap has left no good piece"));
}

TEST(Rework, IsForItsShareOfThePiecesThatAreNotScrapped) {
  // 1000 x (2 + 0.5 x 0.2 x 10), with a standard deviation of 95 for one run.
  const auto run = simulated(
      "machines: {m: {}}\nparts: {p: {routing: {machines: m, time: 2, scrap: 50%, rework: {share: 20%, time: "
      "10}}}}\norders: {A: {part: p, quantity: 1000}}");
  EXPECT_NEAR(mean_minutes(run, "makespan_s"), 3000, 60);
}

TEST(Remake, GoesOnUntilTheQuantityIsGood) {
  // Each good piece takes two tries of 4 + 6 on average, and the order is one lot.
  const auto run = simulated(R"(
machines: {a: {}, b: {}}
parts: {p: {routing: [{machines: a, time: 4}, {machines: b, time: 6, scrap: 50%}]}}
orders: {A: {part: p, quantity: 100}}
simulation: {remake: true, replications: 100})");
  EXPECT_EQ(order_figures(run, OrderId(0)).good.mean, 100);
  EXPECT_NEAR(mean_minutes(run, "makespan_s"), 2000, 50);
  const auto never = simulated(
      "machines: {m: {}}\nparts: {p: {routing: {machines: m, time: 0, scrap: 100%}}}\norders: {A: {part: p, remake: "
      "true}}");
  EXPECT_THAT(never.findings.at(0).message, HasSubstr("still short after being remade 1000 times"));
}

TEST(Breaks, BelongToTheirShift) {
  const std::string shop = R"(
start: 2027-01-05 22:00
machines: {mill: {calendar: nights}}
parts: {p: {routing: {machines: mill, time: 30}}}
orders: {A: {part: p, quantity: 15}, B: {part: p}}
calendars: {nights: {closed: 2027-01-06, shifts: {days: mon-fri, from: '22:00', to: '06:00', breaks: )";
  // Tuesday's night is whole, with its break on the holiday's date. Wednesday's is off.
  EXPECT_THAT(completions_of(shop + "{from: '02:00', to: '02:30'}}}}"), ElementsAre(480, 2 * 1440 + 30));
  EXPECT_THAT(errors_of(shop + "{from: '05:45', to: '06:15'}}}}"), HasSubstr("not a part of its shift"));
}

}  // namespace
}  // namespace shoptwin
