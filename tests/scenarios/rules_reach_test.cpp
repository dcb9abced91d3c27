// The rules between machines, in what is made of a run: required hours, warnings, the gate and tables.
#include <gmock/gmock.h>

#include "planner/model/mean_times.hpp"
#include "scenarios/experiment/capacity.hpp"
#include "scenarios/experiment/gate.hpp"
#include "scenarios/experiment/lateness.hpp"
#include "scenarios/experiment/overload.hpp"
#include "tests/support/generated.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

std::vector<double> daily_hours(const Run& run, int group) {
  const Capacity capacity = capacity_of(run, PeriodLength::day);
  std::vector<double> all;
  for (const Load& load : capacity.loads.at(group)) all.push_back(load.required_s / 3600);
  return all;
}

std::string warnings_of(const std::string& yaml) {
  std::string all;
  for (const Diagnostic& warning : run_warnings(simulated(yaml))) all += warning.message + "\n";
  return all;
}

std::string reason_for(const Run& run, int order) {
  return why_late(run, OrderId(order), order_figures(run, OrderId(order))).text;
}

TEST(RequiredHours, CountEfficiencyReworkAndRemaking) {
  // Two tries a piece, of which the good one has a fifth of 10 h more: (2 x 3 + 2) / 0.5.
  const auto run = simulated(R"(
machines: {m: {efficiency: 50%}}
parts: {p: {routing: {machines: m, time: 3h, scrap: 50%, rework: {share: 20%, time: 10h}}}}
orders: {A: {part: p, remake: true}})");
  EXPECT_NEAR(daily_hours(run, 0).at(0), 16, 1e-3);
}

TEST(RequiredHours, LieBeforeWaitsLeadDaysAndTheOrdersThatNeedThem) {
  // Backwards from Friday's end: the bench on Friday, two working days outside, a day's wait, and so the saw on Monday.
  const auto run = simulated(R"(
machines: {saw: {}, outside: {count: unlimited}, bench: {}}
parts: {shaft: {routing: [{machines: saw, time: 5h, wait_time: 1d}, {machines: outside, lead_days: 2}]}, pump: {routing: {machines: bench, time: 24h}}}
orders: {SHAFT: {part: shaft}, PUMP: {part: pump, after: SHAFT, due: 5d}})");
  EXPECT_THAT(daily_hours(run, 0), ElementsAre(5, 0, 0, 0, 0));
  EXPECT_THAT(daily_hours(run, 1), ElementsAre(0, 0, 24, 24, 0));
}

TEST(RequiredHours, OfAnOrderWithoutADateFollowThoseThatItWaitsFor) {
  const auto run = simulated(
      "machines: {m: {count: 2}}\nparts: {p: {routing: {machines: m, time: 1d}}}\norders: {B: {part: p, after: A}, A: "
      "{part: p}}");
  EXPECT_THAT(daily_hours(run, 0), ElementsAre(24, 24));
}

TEST(RequiredHours, ThatAGroupHasTooManyOfGoToItsAlternates) {
  const auto first_day = [](int orders, const char* alternates) {
    std::string yaml = fmt::format(
        "machines: {{m1: {{}}, m2: {{}}}}\nparts: {{p: {{routing: {{machines: {{m1: 6h, m2: 12h}}}}}}}}\nsimulation: "
        "{{alternates: {}}}\norders:\n",
        alternates);
    for (int order = 0; order < orders; ++order) yaml += fmt::format("  O{}: {{part: p, due: 1d}}\n", order);
    const auto run = simulated(yaml);
    return std::vector{daily_hours(run, 0).at(0), daily_hours(run, 1).at(0)};
  };
  EXPECT_THAT(first_day(3, "free"), ElementsAre(18, 0));
  EXPECT_THAT(first_day(5, "never"), ElementsAre(30, 0));
  EXPECT_THAT(first_day(5, "free"), ElementsAre(24, 12));
  EXPECT_THAT(first_day(12, "free"), ElementsAre(DoubleNear(48, 1e-6), DoubleNear(48, 1e-6)));
}

TEST(Warnings, AGroupIsOverloadedOnlyIfItsAlternatesCannotHelp) {
  const auto with = [](int gap, const char* alternates) {
    return warnings_of(fmt::format(R"(
machines: {{m1: {{}}, m2: {{}}}}
parts: {{p: {{routing: {{machines: [m1, m2], time: 90}}}}}}
arrivals: {{jobs: {{every: {{distribution: exponential, mean: {}}}, parts: p}}}}
simulation: {{alternates: {}, horizon: 100d, replications: 1}})",
                                   gap, alternates));
  };
  EXPECT_THAT(with(60, "free"), IsEmpty());
  EXPECT_THAT(with(30, "free"), HasSubstr("m1 is overloaded: its load is 150%"));
  EXPECT_THAT(with(60, "never"),
              testing::AllOf(HasSubstr("m1 is overloaded"), HasSubstr("simulation.alternates: free")));
}

TEST(Warnings, AnAlternateIsMissedOnlyIfItStoodIdleWhileLotsQueued) {
  const auto with = [](const char* other) {
    return warnings_of(fmt::format(R"(
machines: {{m1: {{}}, m2: {{}}}}
parts: {{p: {{routing: {{machines: [m1, m2], time: 2d}}}}, q: {{routing: {{machines: m2, time: 2d}}}}}}
orders: {{A: {{part: p}}, B: {{part: p}}, C: {{part: q, {}}}}})",
                                   other));
  };
  EXPECT_THAT(with("release: 0"), IsEmpty());
  EXPECT_THAT(with("release: 20h"),
              HasSubstr("m2 stood idle for 20 h while lots that it could have done queued for m1"));
}

TEST(WhyLate, NamesTheOrderThatWasWaitedForOrTheRemaking) {
  const auto run = simulated(R"(
machines: {m: {}, n: {}}
parts: {p: {routing: {machines: m, time: 1h}}, q: {routing: {machines: n, time: 1h, wait_time: 2h}}}
orders: {RUSH: {part: p, quantity: 9, priority: 1}, A: {part: p}, B: {part: q, after: A, due: 5h}, C: {part: q, after: A, due: 3h}})");
  EXPECT_THAT(reason_for(run, 2), HasSubstr("waiting for order A (10 h"));
  EXPECT_THAT(reason_for(run, 3), HasSubstr("could be done on Mon 2024-01-01 04:00, after waiting for order A"));
  const auto remade = simulated(
      "machines: {m: {}}\nparts: {p: {routing: {machines: m, time: 1, scrap: 50%}}}\norders: {A: {part: p, quantity: "
      "50, due: 55, remake: true}}");
  EXPECT_THAT(reason_for(remade, 0), HasSubstr("making scrapped pieces again"));
  for (const Diagnostic& finding : judge(remade).findings) EXPECT_NE(finding.code, "short");
}

TEST(TimeObjective, KeepsOperationsThatWaitInOneSetupAndCountsOwnMoves) {
  const auto setups = [](const char* first, const char* second) {
    return simulated(fmt::format(R"(
planning: {{objective: time}}
machines: {{a: {{setup_time: 1}}, b: {{}}}}
parts: {{p: {{operations: {{x: {{machines: a, time: 1, {}}}, y: {{machines: {{a: 20, b: 1}}, after: x, {}}}}}}}}}
orders: {{A: {{part: p}}}})",
                                 first, second))
        .plans.of_parts.at(PartId(0))
        .plan.size();
  };
  EXPECT_EQ(setups("wait_time: 30", ""), 2);
  EXPECT_EQ(setups("wait_time: 30", "wait_time: 30"), 1);
  EXPECT_EQ(setups("move_time: 30", ""), 1);
}

constexpr const char* kFromTables = "tables: {orders: o.csv, routings: r.csv, machines: m.csv}";

TEST(Columns, GiveTheRulesBetweenMachines) {
  std::string told;
  const auto run = simulated_files(
      {{"shop.yaml", kFromTables},
       {"m.csv", "Work Center,Count,Efficiency\noven,1,80\nmill,1,0.5\nbench,1,0\nplater,unlimited,\n"},
       {"r.csv",
        "Part,Op No,Work Center,Run Time (min),Wait Time (h),Move Time (min),Lead Days,Rework %,Rework Time (min)\n"
        "p,10,oven,60,2,5,0,,\np,20,mill,10,,,0,100,5\nq,10,bench,7,,,0,0,0\nq,20,plater,0,,,1,,\n"},
       {"o.csv", "Order,Part,Parent Order,After\nA,p,TOP,\nTOP,q,TOP,\"GONE, A\"\n"}},
      &told);
  EXPECT_EQ(completion(run, 0), 75 + 120 + 5 + 30);
  EXPECT_EQ(completion(run, 1), 230 + 7 + 1440);
  EXPECT_THAT(told, HasSubstr("counts as done: 'GONE'"));
}

TEST(Columns, DaysAreWarnedOfWhereTheyAreNotWhatTheySeem) {
  const auto said = [](const char* column, const char* count) {
    return said_of(
        {{"shop.yaml",
          fmt::format(
              "tables: {{routings: r.csv}}\norders: {{A: {{part: p}}}}\nmachines: {{m: {{count: {}, calendar: c}}}}\n"
              "calendars: {{c: {{shifts: {{days: mon-fri, from: '08:00', to: '16:00'}}}}}}",
              count)},
         {"r.csv", fmt::format("Part,Op No,Work Center,Run Time (min),{}\np,10,m,0,3\n", column)}});
  };
  EXPECT_THAT(said("Lot Time (days)", "unlimited"),
              HasSubstr("takes 9 working days; write it in hours, or for working days use `lead_days`"));
  EXPECT_THAT(said("Lot Time (h)", "unlimited"), Not(HasSubstr("lead_days")));
  EXPECT_THAT(said("Lead Time (days)", "1"), HasSubstr("warning: `lead_days` is for a supplier"));
  EXPECT_THAT(said("Wait Time", "1"), HasSubstr("warning: the column 'Wait Time' gives no unit, so it is not used"));
  EXPECT_THAT(said("Lead Time (h)", "unlimited"), HasSubstr("but is not used"));
}

TEST(LeadDays, AreRefusedBesideTimesAndOffASupplier) {
  const auto errors = [](const char* machine, const char* step) {
    return errors_of(
        fmt::format("calendars: {{none: {{}}}}\nmachines: {{m: {{{}}}}}\nparts: {{p: {{routing: {{machines: m, "
                    "lead_days: {}}}}}}}\norders: {{A: {{part: p}}}}",
                    machine, step));
  };
  EXPECT_THAT(errors("", "3"), HasSubstr("is for a supplier"));
  EXPECT_THAT(errors("count: unlimited", "3, time: 1"), HasSubstr("in place of times"));
  EXPECT_THAT(errors("count: unlimited", "2.5"), HasSubstr("whole"));
  EXPECT_THAT(errors("count: unlimited, calendar: none", "3"), HasSubstr("give its calendar shifts"));
}

}  // namespace
}  // namespace shoptwin
