#include <gmock/gmock.h>

#include <csignal>

#include "scenarios/experiment/capacity.hpp"
#include "scenarios/experiment/gate.hpp"
#include "scenarios/experiment/overload.hpp"
#include "scenarios/experiment/replications.hpp"
#include "scenarios/experiment/worker_pool.hpp"
#include "tests/support/generated.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::vector<Run> variants_run(const std::string& yaml, Problems& problems) {
  return run_variants(read_variants(Document::from_text(yaml + "\ntime_unit: min", "shop.yaml", problems), problems),
                      {}, problems);
}

TEST(Statistics, IntervalsMatchTheTables) {
  // The mean of 1 to 5 is 3, its standard error the root of 0.5, and t for 4 degrees of freedom 2.7764.
  const Estimate five = estimate(std::vector<double>{1, 2, 3, 4, 5});
  EXPECT_EQ(five.mean, 3);
  EXPECT_NEAR(five.ci95.value_or(0), 2.7764 * std::sqrt(0.5), 1e-4);
  EXPECT_EQ(estimate(std::vector<double>(7, 0.1)).ci95, 0);
  EXPECT_EQ(estimate(std::vector<double>{1, kNoValue}).mean, std::nullopt);
  // For no hit in n, Wilson's upper limit is z^2 / (n + z^2); for half, the half-width is z / (2 root(n + z^2)).
  EXPECT_NEAR(wilson_interval(0, 10).second, 3.8415 / 13.8415, 1e-4);
  EXPECT_NEAR(wilson_interval(50, 100).first, 0.5 - 0.98 / std::sqrt(103.8415), 1e-4);
  EXPECT_EQ(percentile({10, 9, 8, 7, 6, 5, 4, 3, 2, 1}, 0.9), 9);
}

TEST(Workers, ResultsAreTheSameForAnyNumberOfJobs) {
  for (int seed = 0; seed < 6; ++seed) {
    std::string yaml = any_generated_shop(seed);
    yaml.replace(yaml.find("replications: 1"), 15, "replications: 7");
    const Results one = simulated(yaml, 1).results;
    const Results three = simulated(yaml, 3).results;
    EXPECT_TRUE(one.outcomes == three.outcomes && one.accounts == three.accounts && one.by_day == three.by_day &&
                one.timeline == three.timeline);
  }
}

TEST(Workers, OneThatDiesFailsTheWork) {
  WorkerPool pool(2, [](const std::string& request) {
    if (request == "die") std::raise(SIGKILL);
    return request;
  });
  EXPECT_THAT(errors_in([&] {
                pool.run({"a", "die", "b"}, [](std::size_t, const std::string&) {});
              }),
              HasSubstr("a worker process died (Killed)"));
}

TEST(Variants, ASweepCrossesItsValuesAndAChangedPartIsPlannedAfresh) {
  Problems problems;
  const auto runs = variants_run(R"(
machines: {m: {setup_time: 10, magazine: 2}}
tools: {s: {}, t: {}}
parts: {p: {operations: {a: {machines: m, tools: s, time: 1}, b: {machines: m, tools: t, time: 1}}}}
orders: {A: {part: p}}
sweep: {machines.m.magazine: [1, 2], machines.m.setup_time: [10, 20]})",
                                 problems);
  std::vector<std::pair<std::string, double>> found;
  found.reserve(runs.size());
  for (const auto& run : runs) found.emplace_back(run.variant.name, completion(run, 0));
  EXPECT_THAT(found, ElementsAre(std::pair("base", 12), std::pair("machines.m.magazine=1,machines.m.setup_time=10", 22),
                                 std::pair("machines.m.magazine=1,machines.m.setup_time=20", 42),
                                 std::pair("machines.m.magazine=2,machines.m.setup_time=10", 12),
                                 std::pair("machines.m.magazine=2,machines.m.setup_time=20", 22)));
}

TEST(Variants, OneThatFailsDoesNotTakeTheOthersWithIt) {
  Problems problems;
  const auto runs = variants_run(R"(
calendars: {never: {}}
machines: {m: {}}
tools: {t: {}}
parts: {p: {routing: {machines: m, tools: t, time: {distribution: uniform, min: 5, max: 9}}}}
orders: {A: {part: p}}
what_if:
  shut: {machines: {m: {calendar: never}}}
  blunt: {tools: {t: {life: 1}}}
  slower: {machines: {m: {setup_time: 3}, spare: {}}, orders: {Z: null}})",
                                 problems);
  EXPECT_EQ(runs.at(1).findings.at(0).code, "stuck");
  EXPECT_EQ(runs.at(2).findings.at(0).code, "no-plan");
  // On the same draws, three more minutes are exactly three more minutes.
  const Estimate change = difference(runs.at(3), runs.at(0), figure("makespan_s"));
  EXPECT_NEAR(change.mean.value_or(0), 180, 1e-9);
  EXPECT_NEAR(change.ci95.value_or(1), 0, 1e-9);
  std::string warnings;
  for (const Diagnostic& warning : problems.take()) warnings += warning.message;
  EXPECT_THAT(warnings, testing::AllOf(HasSubstr("adds 'spare', which nothing uses"), HasSubstr("no 'Z' to remove")));
}

TEST(Variants, ASweepThroughAMissingNameOrPastTheLimitIsRefused) {
  const auto errors = [](const std::string& sweep) {
    Problems problems;
    return errors_in([&] { variants_run("machines: {vmc: {}}\nsweep: " + sweep, problems); });
  };
  EXPECT_THAT(errors("{machines.vnc.count: [1]}"), HasSubstr("did you mean 'vmc'?"));
  EXPECT_THAT(errors("{a: &six [1, 2, 3, 4, 5, 6], b: *six, c: *six, d: *six}"),
              HasSubstr("more than 1000 combinations"));
}

TEST(Capacity, RequiredHoursAreLaidBackwardsOverOpenTime) {
  const auto run = simulated(R"(
start: 2027-01-07 06:00
calendars: {days: {shifts: {days: mon-fri, from: "06:00", to: "14:00"}}}
machines: {m: {calendar: days, setup_time: 1h, maintenance: {from: 2027-01-08 12:00, to: 2027-01-08 18:00}}}
parts: {p: {routing: {machines: m, time: 1h}}}
orders: {A: {part: p, quantity: 11, due: 2027-01-11}, B: {part: p, quantity: 19, due: 2027-01-08}, C: {part: p, release: 2027-01-12}})");
  const Capacity capacity = capacity_of(run, PeriodLength::day, true);
  std::vector<std::pair<double, double>> hours_of_days;
  for (const Load& load : capacity.loads.at(0))
    hours_of_days.emplace_back(load.available_s / 3600, load.required_s / 3600);
  // A needs 8 h on Monday and 4 on Friday. B needs 8 on Friday, 8 on Thursday and 4 that are past due. C goes forwards.
  EXPECT_THAT(hours_of_days, ElementsAre(std::pair(8, 12), std::pair(6, 12), std::pair(0, 0), std::pair(0, 0),
                                         std::pair(8, 8), std::pair(8, 2), std::pair(8, 0)));
  EXPECT_THAT(capacity.behind.at({GroupId(0), 1}),
              ElementsAre(std::pair(OrderId(1), 8 * 3600), std::pair(OrderId(0), 4 * 3600)));
  const Capacity weeks = capacity_of(run, PeriodLength::week);
  EXPECT_EQ(weeks.date(run.shop().clock, 0), LocalDate(2027, 1, 4));
  EXPECT_EQ(weeks.loads.at(0).at(0).required_s, 24 * 3600);
}

TEST(Overload, IsWarnedOfOnlyWhereLoadExceedsCapacity) {
  const auto warnings = [](const std::string& machine, int time) {
    return run_warnings(simulated(fmt::format(R"(
machines: {{m: {}}}
parts: {{p: {{routing: {{machines: m, time: {}}}}}}}
arrivals: {{a: {{every: 10, parts: p}}}}
simulation: {{horizon: 5d}})",
                                              machine, time)));
  };
  EXPECT_THAT(warnings("{}", 12).at(0).message, HasSubstr("its load is 120% of its capacity"));
  EXPECT_THAT(warnings("{count: 2}", 12), IsEmpty());
  // Up for 60 min in 90 is 67% of the time, against a load of 80%.
  EXPECT_THAT(warnings("{failures: {between: 60, repair: 30}}", 8).at(0).message,
              HasSubstr("capacity for only 83% of its load"));
}

TEST(Gate, GivesEveryFindingWithItsLineAndCause) {
  const std::string shop = R"(machines: {m: {}}
parts: {p: {routing: {machines: m, time: 10}}, lost: {routing: {machines: m, time: 10, scrap: 100%}}}
orders:
  A: {part: lost, quantity: 3}
  B: {part: p, due: 39}
release_checks: {max_utilization: 99%, max_makespan: 39}
)";
  const Verdict verdict = judge(simulated(shop));
  std::vector<std::pair<std::string, int>> found;
  for (const Diagnostic& finding : verdict.findings) found.emplace_back(finding.code, finding.line);
  EXPECT_THAT(found, ElementsAre(std::pair("short", 4), std::pair("late", 5), std::pair("overload", 1),
                                 std::pair("too-long", 6)));
  EXPECT_THAT(verdict.findings.at(1).message,
              HasSubstr("late by 1 min. The main cause is queueing for m (30 min of its 40 min in the shop)"));
  EXPECT_EQ(verdict.hash, judge(simulated(shop + "name: renamed # and remarked on")).hash);
  EXPECT_NE(verdict.hash, judge(simulated(shop + "simulation: {dispatch: spt}")).hash);
  // FIPS 180-2, appendix B.1.
  EXPECT_EQ(sha256("abc"), "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

}  // namespace
}  // namespace shoptwin
