// Capacity, where a machine runs on after closing or needs people who are not always there.
#include <gmock/gmock.h>

#include <numeric>

#include "planner/core/random_stream.hpp"
#include "scenarios/experiment/capacity.hpp"
#include "scenarios/experiment/overload.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using testing::HasSubstr;

const std::string kFromMonday = R"(
start: 2027-01-04 06:00
calendars:
  daily: {shifts: {days: mon-sun, from: "06:00", to: "14:00"}}
  days: {shifts: {days: mon-fri, from: "06:00", to: "14:00"}}
)";

std::string overload_warnings(const Run& run) {
  std::string text;
  for (const Diagnostic& one : run_warnings(run)) text += one.message;
  return text;
}

std::string oven_shop(const std::string& cycle, const std::string& work) {
  return fmt::format(
      "{}machines: {{oven: {{calendar: daily, at_close: finish}}}}\n"
      "parts: {{p: {{routing: {{machines: oven, time_per_load: {}}}}}}}\n{}",
      kFromMonday, cycle, work);
}

TEST(UsableHours, AnOvenThatRunsOnIsOverloadedOnlyIfItFallsBehind) {
  const auto warnings = [](const char* cycle, const char* every, const char* horizon) {
    return overload_warnings(simulated(oven_shop(
        cycle, fmt::format("arrivals: {{s: {{every: {}, parts: p}}}}\nsimulation: {{horizon: {}}}", every, horizon))));
  };
  for (const char* horizon : {"5d", "60d"}) {
    // It can begin one load of 10 h a day, or three of 3 h.
    EXPECT_EQ(warnings("10h", "24h", horizon), "");
    EXPECT_THAT(warnings("10h", "12h", horizon), HasSubstr("its load is 200% of its capacity"));
    EXPECT_THAT(warnings("10h", "20h", horizon), HasSubstr("its load is 120% of its capacity"));
    EXPECT_EQ(warnings("3h", "8h", horizon), "");
    EXPECT_THAT(warnings("3h", "6h", horizon), HasSubstr("its load is 133% of its capacity"));
  }
}

TEST(UsableHours, AnOvenHasItsHoursAlsoOnDaysWhenItHasWorkedAhead) {
  // The five loads are done in the first days, and are due on five days of the second week.
  const auto run = simulated(oven_shop("10h", R"(orders:
  A: {part: p, due: 2027-01-11}
  B: {part: p, due: 2027-01-12}
  C: {part: p, due: 2027-01-13}
  D: {part: p, due: 2027-01-14}
  E: {part: p, due: 2027-01-15})"));
  const Capacity capacity = capacity_of(run, PeriodLength::day);
  EXPECT_EQ(capacity.overloaded_periods(run.shop(), GroupId(0)), 0);
  EXPECT_EQ(capacity.loads.at(0).at(8).required_s, 10 * 3600);
}

/// A mill without a calendar, whose operator works days.
Run crewed_mill(const std::string& mill, const std::string& work) {
  return simulated(fmt::format("{}crews: {{operator: {{calendar: days}}}}\nmachines: {{mill: {{{}}}}}\n{}", kFromMonday,
                               mill, work));
}

TEST(UsableHours, AreWhatAMachineWithEndlessWorkDoesOnTheFloor) {
  const auto expect_hours = [](const std::string& mill, const std::string& step, double a_week) {
    const auto run =
        crewed_mill(mill, fmt::format("parts: {{p: {{routing: {{machines: mill, {}}}}}}}\n"
                                      "orders: {{A: {{part: p, quantity: 100000}}}}\nsimulation: {{horizon: 21d}}",
                                      step));
    const Load week = capacity_of(run, PeriodLength::week).loads.at(0).at(1);
    EXPECT_NEAR(week.available_s / 3600, a_week, 0.01 * a_week) << mill << step;
    EXPECT_NEAR(week.used_s / 3600, a_week, 0.01 * a_week) << mill << step;
  };
  expect_hours("crew: operator, attended: true", "time: 30", 40);
  expect_hours("crew: operator, load_time: 5", "time: 25", 40);
  // The second load begins at 11:00 and ends at 16:00.
  expect_hours("crew: operator, load_time: 5", "time: 295", 50);
  // Nobody is needed for anything.
  expect_hours("crew: operator", "time: 30", 168);
}

TEST(UsableHours, HoldOnDaysOnWhichTheRunHadNoWork) {
  const auto hours_in_third_week = [](const std::string& mill, const std::string& step) {
    const auto run = crewed_mill(mill, fmt::format("parts: {{p: {{routing: {{machines: mill, {}}}}}}}\n"
                                                   "orders: {{A: {{part: p, quantity: 10, due: 40d}}}}",
                                                   step));
    return capacity_of(run, PeriodLength::week).loads.at(0).at(2).available_s / 3600;
  };
  EXPECT_EQ(hours_in_third_week("crew: operator, load_time: 5", "time: 295"), 50);
  // Three more pallets are loaded before the operator leaves.
  EXPECT_NEAR(hours_in_third_week("crew: operator, load_time: 5, pallets: 4", "time: 120"), 5 * (8 + 3 * 2), 5);
  // A lot of 6 h needs only its changeover, so a second is begun each day.
  EXPECT_EQ(hours_in_third_week("setup_crew: operator, setup_time: 60", "time: 30"), 60);
}

TEST(UsableHours, OfAMixOfPartsAreCloseToWhatTheFloorDoes) {
  constexpr std::array kMills{"crew: operator, load_time: 6, setup_time: 40", "setup_crew: operator, setup_time: 40",
                              "crew: operator, load_time: 6, setup_time: 40, pallets: 4",
                              "calendar: days, at_close: finish, setup_time: 15"};
  constexpr std::array kMinutes{5, 12, 30, 55, 130, 260, 410};
  constexpr int kParts = 5;
  for (int seed = 0; seed < 20; ++seed) {
    RandomStream random(seed);
    // An order that is due long after the others are done gives the table weeks without work.
    std::string work = "orders:\n  last: {part: p0, due: 1000d}\n";
    for (int order = 0; order < 100; ++order) {
      const int part = random.below(kParts);
      work += fmt::format("  O{}: {{part: p{}, quantity: {}}}\n", order, part, 3 + random.below(25));
    }
    work += "parts:\n";
    for (int part = 0; part < kParts; ++part)
      work += fmt::format("  p{}: {{routing: {{machines: mill, time: {}}}}}\n", part, random.pick(kMinutes));
    const Capacity capacity = capacity_of(crewed_mill(kMills[seed % kMills.size()], work), PeriodLength::week);
    const std::vector<Load>& weeks = capacity.loads.at(0);
    // The last week with work is not a full one, and nor is the table's last.
    const auto last_at_work = std::ranges::find(weeks, 0, &Load::used_s) - 1;
    const auto mean = [](auto from, auto to, double Load::*hours) {
      return std::accumulate(from, to, 0.0, [&](double sum, const Load& week) { return sum + week.*hours; }) /
             (to - from);
    };
    EXPECT_NEAR(
        mean(last_at_work + 1, weeks.end() - 1, &Load::available_s) / mean(weeks.begin(), last_at_work, &Load::used_s),
        1, 0.15)
        << seed;
  }
}

TEST(UsableHours, AMillThatItsOneShiftCannotFeedIsOverloaded) {
  // 72 h are due in the first week, which is 43% of its open hours.
  const std::string parts = "parts: {p: {routing: {machines: mill, time: 25}}}\n";
  const auto run =
      crewed_mill("crew: operator, load_time: 5", parts + "orders: {A: {part: p, quantity: 144, due: 2027-01-10}}");
  const Capacity capacity = capacity_of(run, PeriodLength::week);
  const Load week = capacity.loads.at(0).at(0);
  EXPECT_EQ(std::pair(week.required_s / 3600, week.available_s / 3600), std::pair(72.0, 40.0));
  EXPECT_THAT(capacity.crew_limits.at(0).off_shift, testing::ElementsAre(CrewId(0)));
  EXPECT_THAT(
      overload_warnings(crewed_mill("crew: operator, load_time: 5",
                                    parts + "arrivals: {s: {every: 70, parts: p}}\nsimulation: {horizon: 28d}")),
      HasSubstr("its load is 180% of its capacity"));
}

}  // namespace
}  // namespace shoptwin
