#include <gmock/gmock.h>

#include <algorithm>

#include "sim/engine/state.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using testing::HasSubstr;

TEST(Dispatch, EachRuleTakesItsOwnFirst) {
  const std::string shop = R"(
machines: {m: {}, n: {}}
parts:
  a: {routing: {machines: m, time: 8}}
  b: {routing: {machines: m, time: 2}}
  c: {routing: {machines: m, time: 5}}
  d: {routing: [{machines: m, time: 4}, {machines: n, time: 96}]}
  e: {routing: [{machines: m, time: 3}, {machines: n, time: 37}]}
orders: {A: {part: a}, B: {part: b}, C: {part: c, due: 20}, D: {part: d, due: 300}, E: {part: e, due: 44}}
)";
  // The critical ratios at 0 are 4, 3 and 1.1.
  for (const auto& [rule, first] :
       {std::pair{"fifo", 0}, {"spt", 1}, {"edd", 2}, {"most-work", 3}, {"critical-ratio", 4}}) {
    EXPECT_EQ(simulated(shop + "simulation: {dispatch: " + rule + "}").results.timeline.at(0).order, first) << rule;
  }
}

TEST(Dispatch, APreferenceOrdersWaitingLotsButMakesNoMachineWait) {
  const auto run = simulated(R"(
machines: {m: {}}
parts: {p: {routing: {machines: m, time: 10}}}
orders: {A: {part: p}, B: {part: p}, C: {part: p, release: 5}, D: {part: p, release: 15, priority: 1}}
simulation: {preference: [C/1, B/1]})");
  EXPECT_THAT((std::array{completion(run, 0), completion(run, 1), completion(run, 2), completion(run, 3)}),
              testing::ElementsAre(40, 10, 20, 30));
}

TEST(Dispatch, ALotWithNoPiecesIsStruckFromTheSequence) {
  const auto run = simulated(R"(
machines: {m: {}, n: {}}
parts:
  lost: {routing: [{machines: m, time: 10, scrap: 100%}, {machines: n, time: 10}]}
  p: {routing: {machines: n, time: 1}}
orders: {A: {part: lost, quantity: 2, lot_size: 1}, B: {part: p}}
simulation: {sequence: {n: [A/2, A/2, B/1]}})");
  EXPECT_EQ(completion(run, 1), 21);
}

TEST(Dispatch, ASequenceListsOnlyTheLotsThatHaveYetToStartOrAllOfThem) {
  for (const char* turns : {"[B/1, A/1]", "[A/1, A/1, B/1, A/1]"}) {
    const auto run = simulated(std::string(R"(
machines: {m: {}}
parts: {p: {routing: {machines: m, time: 1}}}
orders: {A: {part: p, quantity: 12, lot_size: 4, pieces_done: 5}, B: {part: p}}
simulation: {sequence: {m: )") +
                               turns + "}}");
    // Three pieces of the second lot, then B, then the third lot.
    EXPECT_EQ(completion(run, 1), 4);
    EXPECT_EQ(completion(run, 0), 8);
  }
}

/// `draw` gives the key, the work and the delay of a lot that comes at some instant.
template <class Draw>
void expect_the_first_in_rank(Draw draw) {
  RandomStream random(1);
  std::deque<Lot> lots;
  std::vector<Lot*> waiting;
  RankedLots ranked(&Lot::rank);
  Instant now{};
  for (int step = 0; step < 4000; ++step, now += Duration(random.below(3))) {
    if (waiting.size() < 40 || random.chance(0.5)) {
      Lot& lot = lots.emplace_back();
      const auto [key, work, delay] = draw(random, now);
      lot.rank = {random.below(8) / 7, 0, random.chance(0.1) ? kNever : key, work, delay, now, now, step, 0};
      lot.seat = ranked.add(&lot, now);
      waiting.push_back(&lot);
      continue;
    }
    const auto first = std::ranges::min_element(
        waiting, [&](const Lot* a, const Lot* b) { return goes_before(a->rank, b->rank, now); });
    ASSERT_EQ(ranked.first(now), *first);
    const auto leaves = random.chance(0.5) ? first : waiting.begin() + random.below(waiting.size());
    ranked.remove((*leaves)->seat.value_or(Seat()), now);
    waiting.erase(leaves);
  }
}

TEST(Dispatch, TheRankedQueueAgreesWithSortingAsCriticalRatiosCross) {
  expect_the_first_in_rank([](RandomStream& random, Instant now) {
    const Duration work(1 + random.below(9));
    return std::tuple(now + Duration(random.below(200) - 20), work, kNever);
  });
}

TEST(Dispatch, TheRankedQueueAgreesWithSortingAsApparentTardinessCostsCross) {
  expect_the_first_in_rank([](RandomStream& random, Instant now) {
    const Duration delay(random.below(60) - 10);
    return std::tuple(now + Duration(random.below(100) - 20) + delay, kNoTime, delay);
  });
}

TEST(Tasks, WithoutAChangeoverTheSpindleHoldsTheLastTool) {
  const auto run = simulated(R"(
machines: {m: {setup_time: 10, tool_change_time: 1}}
tools: {s: {}, t: {}}
parts: {p: {operations: {a: {machines: m, tools: s, time: 2}, b: {machines: m, tools: t, time: 2, after: a}}}}
orders: {A: {part: p}, B: {part: p}})");
  // 10 + 2 + 1 + 2, then 1 + 2 + 1 + 2.
  EXPECT_EQ(completion(run, 0), 15);
  EXPECT_EQ(completion(run, 1), 21);
}

TEST(Tasks, AScrappedPieceMissesTheLaterCutsOfItsLoad) {
  const auto run = simulated(R"(
machines: {m: {load_time: 1}}
parts:
  p:
    clampings: {c: {directions: +z, pieces_per_load: 2}}
    operations: {a: {machines: m, directions: +z, time: 2, scrap: 100%}, b: {machines: m, directions: +z, time: 50, after: a}}
orders: {A: {part: p, quantity: 3}})");
  EXPECT_EQ(completion(run, 0), 9);
}

TEST(Tooling, WearTravelsWithACountedCopyButNotWithAMachinesOwn) {
  const std::string shop = R"(
machines: {m: {}, n: {}}
parts: {p: {routing: [{machines: m, tools: t, time: 6}, {machines: n, tools: t, time: 6}]}}
orders: {A: {part: p}}
)";
  EXPECT_EQ(completion(simulated(shop + "tools: {t: {count: 1, life: 10, replace_time: 3}}"), 0), 15);
  EXPECT_EQ(completion(simulated(shop + "tools: {t: {life: 10, replace_time: 3}}"), 0), 12);
}

TEST(Tooling, ACopyInTheStoreIsTakenBeforeOneOnAnotherMachine) {
  const auto run = simulated(R"(
machines: {m: {setup_time: 20}, n: {setup_time: 20}}
fixtures: {vise: {count: 2}}
parts: {p: {routing: {machines: m, fixture: vise, time: 1}}, q: {routing: {machines: n, fixture: vise, time: 1}}}
orders: {A: {part: p}, B: {part: q, release: 30}, C: {part: p, release: 60}})");
  EXPECT_EQ(completion(run, 2), 61);
}

TEST(People, APersonStaysWithTheLotEvenWhenAMoreUrgentOneWaits) {
  const auto run = simulated(R"(
crews: {c: {}}
machines: {m: {count: 2, crew: c, attended: true, load_time: 1}}
parts: {p: {routing: {machines: m, time: 4}}}
orders: {A: {part: p, quantity: 2}, B: {part: p, release: 2, priority: 9}})");
  EXPECT_EQ(completion(run, 0), 10);
  EXPECT_EQ(completion(run, 1), 15);
}

TEST(Accounts, AnOrdersTimeIsSplitByWhatItWaitedFor) {
  const auto run = simulated(R"(
start: 2027-01-04 07:00
calendars: {days: {shifts: {days: mon-fri, from: "08:00", to: "16:00"}}}
crews: {setters: {}}
fixtures: {vise: {}}
machines: {a: {calendar: days}, b: {setup_time: 100, setup_crew: setters}, c: {setup_time: 5, setup_crew: setters}, d: {}}
parts:
  p: {routing: [{machines: a, time: 10}, {machines: c, fixture: vise, time: 1}]}
  ahead: {routing: {machines: a, time: 7}}
  holder: {routing: {machines: d, fixture: vise, time: 90}}
  long-setup: {routing: {machines: b, time: 1}}
orders: {first: {part: ahead}, X: {part: p}, H: {part: holder}, L: {part: long-setup}}
simulation: {move_time: 3})");
  // Closed until 60, behind the first until 67, cut until 77, moved until 80; the vise is free at 90, the setter at
  // 100.
  for (const auto& [cause, time] : {std::pair{Cause::closed, 60},
                                    {Cause::queue, 7},
                                    {Cause::working, 16},
                                    {Cause::moving, 3},
                                    {Cause::fixture, 10},
                                    {Cause::crew, 10}}) {
    EXPECT_EQ(minutes_spent(run, 1, cause), time);
  }
  EXPECT_EQ(completion(run, 1), 106);
}

TEST(Window, NothingStartsOrFailsAtItsLastInstant) {
  const auto run = simulated(R"(
machines: {m: {failures: {between: 10, repair: 5}}}
parts: {p: {routing: {machines: m, time: 10}}, q: {routing: {machines: m, time: 10}}}
orders: {A: {part: p}, B: {part: q, due: 4}}
simulation: {horizon: 10})");
  const Outcome& outcome = outcome_of(run);
  EXPECT_EQ(std::tuple(outcome.orders_done, outcome.orders_open, outcome.setups, outcome.machines.at(0).failures),
            std::tuple(1, 1, 1, 0));
  EXPECT_EQ(outcome.tardiness_s, 360);
}

TEST(Clock, RunsStayExactAfterSimGridsClockHasOutgrownADouble) {
  // 3,000 runs of 99 years pass 2^53 ms.
  const auto run = simulated(R"(
machines: {m: {}}
parts: {p: {routing: {machines: m, time: 1ms}}}
orders: {A: {part: p, quantity: 3, lot_size: 1, release: 36000d}})");
  RouteBook book(run.shop());
  const Schedule schedule{{book.route(PartId(0), run.plans.of(run.shop(), OrderId(0)))}, {}, {}};
  for (int i = 0; i < 7000; ++i) ASSERT_EQ(simulate(book, schedule, {}).outcome.makespan, 36'000 * kDay + Duration(3));
}

TEST(Stuck, TheFindingSaysWhoWaitsForWhat) {
  const std::string shop = "parts: {p: {routing: {machines: m, time: 2h}}}\norders: {A: {part: p}}\n";
  EXPECT_THAT(simulated(shop + "calendars: {once: {extra: {from: 0, to: 60}}}\nmachines: {m: {calendar: once}}")
                  .findings.at(0)
                  .message,
              HasSubstr("A/1 is on m, which never opens again"));
  EXPECT_THAT(simulated(shop + R"(
calendars: {early: {shifts: {days: mon, from: "06:00", to: "14:00"}}, late: {shifts: {days: mon, from: "14:00", to: "22:00"}}}
crews: {night-owls: {calendar: late}}
machines: {m: {calendar: early, crew: night-owls, attended: true, failures: {between: 1h, repair: 1, clock: open}}})")
                  .findings.at(0)
                  .message,
              HasSubstr("A/1 on m waits for night-owls"));
}

TEST(Stuck, ALongHolidayIsNotStuck) {
  const auto run = simulated(R"(
calendars: {c: {shifts: {days: daily, from: "00:00", to: "24:00"}, closed: {from: 2024-01-01, to: 2024-02-29}}}
machines: {m: {calendar: c}}
parts: {p: {routing: {machines: m, time: 1}}}
orders: {A: {part: p}})");
  EXPECT_EQ(completion(run, 0), 60 * 1440 + 1);
}

TEST(Calendars, SkippedAndRepeatedLocalTimes) {
  cctz::time_zone berlin;
  ASSERT_TRUE(cctz::load_time_zone("Europe/Berlin", &berlin));
  // On 28 March 2027 the clocks go from 02:00 to 03:00, and on 31 October from 03:00 back to 02:00.
  EXPECT_EQ(minutes(WallClock(berlin, LocalTime(2027, 3, 28)).instant(LocalTime(2027, 3, 28, 2, 30))), 120);
  const WallClock autumn(berlin, LocalTime(2027, 10, 31));
  EXPECT_EQ(minutes(autumn.instant(LocalTime(2027, 10, 31, 2, 30))), 150);
  EXPECT_EQ(minutes(autumn.midnight(1)), 25 * 60);
  EXPECT_THAT(autumn.changes(kDay), testing::ElementsAre(std::chrono::hours(3)));
}

TEST(Calendars, ANightShiftFromBeforeTheStartAndOneBeforeAHolidayRunOn) {
  const Calendar nights(WallClock(), {{0b1111111, std::chrono::hours(22), std::chrono::hours(6)}},
                        {LocalDate(2024, 1, 2)}, {});
  // 6 + 2 h on the 1st, 6 on the 2nd, and 2 on the 3rd.
  EXPECT_EQ(hours(nights.open_time({kNoTime, 3 * kDay})), 16);
  EXPECT_EQ(hours(nights.open_time({10 * kDay, 1010 * kDay})), 8000);
}

}  // namespace
}  // namespace shoptwin
