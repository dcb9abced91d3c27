// Required and available hours against the simulation, in shops with many orders and magazines, pools or skills.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <numeric>
#include <set>

#include "planner/core/random_stream.hpp"
#include "scenarios/experiment/capacity.hpp"
#include "scenarios/experiment/gate.hpp"
#include "scenarios/experiment/overload.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using testing::AllOf;
using testing::HasSubstr;

const std::string kTwoShifts = R"(
start: 2027-01-04 06:00
calendars:
  early: {shifts: {days: mon-fri, from: "06:00", to: "14:00"}}
  long: {shifts: {days: mon-fri, from: "06:00", to: "22:00"}}
crews: {operator: {calendar: early}, helper: {calendar: long}}
)";

/// Orders of twelve parts, each with four of thirty tools and one of four fixtures. A last one is due so long after the
/// others that the capacity table has weeks without work. `step` adds keys to every other part.
std::string mixed_work(int seed, const std::string& tool, const std::string& fixture, const std::string& step,
                       int orders = 300) {
  constexpr int kParts = 12;
  constexpr int kTools = 30;
  RandomStream random(seed);
  std::string yaml = "tools:\n";
  for (int number = 0; number < kTools; ++number) yaml += fmt::format("  t{}: {{{}}}\n", number, tool);
  yaml += fmt::format("fixtures: {{f0: {{{0}}}, f1: {{{0}}}, f2: {{{0}}}, f3: {{{0}}}}}\nparts:\n", fixture);
  for (int part = 0; part < kParts; ++part) {
    std::set<int> tools;
    while (tools.size() < 4) tools.insert(random.below(1 + random.below(kTools)));
    yaml += fmt::format("  p{}: {{routing: {{machines: cell, fixture: f{}, time: {}, tool_set: [t{}], {}}}}}\n", part,
                        part % 4, 20 + random.below(60), fmt::join(tools, ", t"), part % 2 == 0 ? step : "");
  }
  yaml += "orders:\n  last: {part: p0, due: 600d}\n";
  for (int order = 0; order < orders; ++order) {
    const int part = random.below(kParts);
    yaml += fmt::format("  O{}: {{part: p{}, quantity: {}}}\n", order, part, 1 + random.below(8));
  }
  return yaml;
}

double summed(const std::vector<Load>& loads, double Load::*hours) {
  return std::accumulate(loads.begin(), loads.end(), 0.0,
                         [&](double sum, const Load& one) { return sum + one.*hours; });
}

TEST(ToolingHours, RequiredHoursOfManyOrdersAreCloseToTheBusyHours) {
  for (const char* cell :
       {"tool_load_time: 20", "tool_load_time: 20, magazine: 4", "tool_load_time: 20, magazine: 8, loaded: [t0, t29]",
        "tool_load_time: 20, magazine: 12, resident: [t0, t1], count: 2",
        "pool: 6, load_time: 5, setup_time: 20, prove_out_time: 15, tool_change_time: 1"}) {
    for (int seed = 0; seed < 3; ++seed) {
      const auto run =
          simulated(fmt::format("machines: {{cell: {{{}}}}}\n", cell) + mixed_work(seed, "", "count: 2", ""));
      const std::vector<Load> months = capacity_of(run, PeriodLength::month).loads.at(0);
      EXPECT_NEAR(summed(months, &Load::required_s) / summed(months, &Load::used_s), 1, 0.1)
          << cell << ", seed " << seed;
    }
  }
}

TEST(ToolingHours, AvailableHoursAreCloseToWhatTheFloorDoesWithEndlessWork) {
  struct Case {
    const char* cell;
    const char* tool;
    const char* fixture;
    const char* step;
    double tolerance = 0.15;
  };
  // Which lot a pool takes next matters most where pockets, proving out or a skill hold it up.
  constexpr double kRough = 0.25;
  for (const auto& [cell, tool, fixture, step, tolerance] : {
           Case{"crew: operator, pool: 6, load_time: 5, setup_time: 10", "", "count: 3", ""},
           Case{"crew: operator, pool: 12, load_time: 5", "", "count: 1", ""},
           Case{"crew: operator, pool: 3, load_time: 5", "", "count: 3, faces: 4", ""},
           Case{"crew: operator, pool: 24, load_time: 25, setup_time: 20", "", "count: 6", ""},
           Case{"crew: operator, pool: 24, load_time: 5, magazine: 8", "", "count: 6", "", kRough},
           Case{"crew: operator, pool: 12, load_time: 5", "life: 120, replace_time: 3", "count: 6", ""},
           Case{"crew: operator, pool: 12, load_time: 5", "life: 120, replace_time: 3, sisters: 2", "count: 6", ""},
           Case{"crew: operator, pool: 6, load_time: 5, attended: true", "", "count: 3", ""},
           Case{"setup_crew: operator, pool: 6, setup_time: 10", "", "count: 3", ""},
           Case{"setup_crew: operator, pool: 6, setup_time: 10, prove_out_time: 5", "", "count: 3", "", kRough},
           Case{"crew: helper, pool: 6, load_time: 5", "", "count: 3", "crew: operator", kRough},
           Case{"pool: 6, load_time: 90", "", "count: 3", ""},
           Case{"crew: helper, attended: true", "", "", "crew: operator"},
           Case{"crew: [operator, helper], attended: true", "", "", "people: 2"},
       }) {
    for (int seed = 0; seed < 2; ++seed) {
      const auto run = simulated(fmt::format("{}machines: {{cell: {{{}}}}}\n", kTwoShifts, cell) +
                                 mixed_work(seed, tool, fixture, step));
      const std::vector<Load> weeks = capacity_of(run, PeriodLength::week).loads.at(0);
      // The last week with work is not a full one, and nor is the table's last.
      const auto last_at_work = std::ranges::find(weeks, 0, &Load::used_s) - 1;
      const std::vector<Load> busy(weeks.begin(), last_at_work);
      const std::vector<Load> empty(last_at_work + 1, weeks.end() - 1);
      const double share =
          summed(empty, &Load::available_s) / count_of(empty) / (summed(busy, &Load::used_s) / count_of(busy));
      EXPECT_NEAR(share, 1, tolerance) << cell << "; " << tool << "; " << fixture << "; " << step << "; seed " << seed;
    }
  }
}

double hours_of_an_empty_week(const std::string& cell, const std::string& step, const std::string& tools = "") {
  const auto run = simulated(
      fmt::format("{}machines: {{cell: {{{}}}}}\ntools: {{{}}}\nparts: {{p: {{routing: {{machines: cell, {}}}}}}}\n"
                  "orders: {{A: {{part: p, quantity: 20, due: 60d}}}}",
                  kTwoShifts, cell, tools, step));
  return capacity_of(run, PeriodLength::week).loads.at(0).at(5).available_s / 3600;
}

TEST(ToolingHours, AreThoseOfTheSkillOrTeamThatTheWorkNeeds) {
  EXPECT_EQ(hours_of_an_empty_week("crew: helper, attended: true", "time: 30"), 80);
  EXPECT_EQ(hours_of_an_empty_week("crew: helper, attended: true", "time: 30, crew: operator"), 40);
  EXPECT_EQ(hours_of_an_empty_week("attended: true", "time: 30, crew: operator"), 40);
  EXPECT_EQ(hours_of_an_empty_week("crew: [operator, helper], attended: true", "time: 30, people: 2"), 40);
}

TEST(ToolingHours, GrowByTheLifeOfEachSister) {
  const auto hours = [](int sisters) {
    return hours_of_an_empty_week("crew: operator", "time: 30, tools: drill",
                                  fmt::format("drill: {{life: 2h, replace_time: 1, sisters: {}}}", sisters));
  };
  EXPECT_EQ(hours(3) - hours(0), 5 * 3 * 2);
}

std::string warnings_with_arrivals(const std::string& cell, const std::string& step, int every) {
  std::string text;
  for (const Diagnostic& one : run_warnings(simulated(fmt::format(
           "crews: {{setter: {{}}}}\nmachines: {{cell: {{{0}}}}}\n"
           "parts: {{p: {{routing: {{machines: cell, {1}}}}}, q: {{routing: {{machines: cell, {1}}}}}, r: {{routing: "
           "{{machines: cell, {1}}}}}}}\n"
           "arrivals: {{s: {{every: {2}, parts: [p, q, r]}}}}\nsimulation: {{horizon: 10d, replications: 1}}",
           cell, step, every))))
    text += one.message;
  return text;
}

TEST(ToolingHours, AStationOrCrewThatCannotKeepUpIsNamed) {
  EXPECT_THAT(warnings_with_arrivals("pool: 4, load_time: 60", "time: 10", 30),
              HasSubstr("its load is 200% of its capacity, which its loading station limits"));
  EXPECT_EQ(warnings_with_arrivals("pool: 4, load_time: 20", "time: 10", 30), "");
  EXPECT_THAT(warnings_with_arrivals("count: 4, attended: true", "time: 60, crew: setter", 30),
              HasSubstr("the people of setter are overloaded: their work comes to about 200%"));
  EXPECT_THAT(warnings_with_arrivals("count: unlimited, setup_crew: setter", "time: 5, prepare_time: 45", 30),
              HasSubstr("the people of setter are overloaded: their work comes to about 150%"));
  EXPECT_EQ(warnings_with_arrivals("count: unlimited, setup_crew: setter", "time: 5, prepare_time: 25", 30), "");
}

TEST(MaterialDates, MoveTheRequiredHoursAndAreNamedInTheReleaseCheck) {
  const std::string shop =
      "start: 2027-01-04 00:00\nmachines: {cell: {}}\nparts: {p: {routing: {machines: cell, time: 60}}}\n";
  const std::vector<Load> days =
      capacity_of(simulated(shop + "orders: {A: {part: p, material_date: 2027-01-06 08:00}}"), PeriodLength::day)
          .loads.at(0);
  EXPECT_EQ(std::pair(days.at(0).required_s, days.at(2).required_s), std::pair(0.0, 3600.0));
  const Verdict verdict =
      judge(simulated(shop + "orders: {A: {part: p, material_date: 2027-01-06 08:00, due: 2027-01-05 08:00}}"));
  EXPECT_THAT(verdict.findings.at(0).message, AllOf(HasSubstr("due before its material comes"), HasSubstr("09:00"),
                                                    HasSubstr("an earlier `material_date`")));
}

}  // namespace
}  // namespace shoptwin
