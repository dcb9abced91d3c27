// A replication that keeps its timeline goes task by task. Any other does undisturbed loads in one go.
#include "sim/engine/steady_load.hpp"

#include <gtest/gtest.h>

#include "planner/core/random_stream.hpp"
#include "scenarios/experiment/planning.hpp"
#include "sim/engine/simulate.hpp"
#include "tests/support/generated.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

/// Long lots on machines that share too few people, with all that can disturb a load.
std::string tended_shop(int seed) {
  RandomStream random(seed);
  const auto maybe = [&](double chance, const std::string& text) { return random.chance(chance) ? text + ", " : ""; };
  std::string yaml = R"(
calendars: {early: {shifts: {days: mon-fri, from: '06:00', to: '14:00'}}, late: {shifts: {days: mon-fri, from: '12:00', to: '02:00'}}}
crews: {first: {count: 2, calendar: early}, second: {calendar: late}}
tools: {t0: {}, t1: {}, worn: {life: 30, replace_time: 2}}
machines:
)";
  for (int machine = 0; machine < 4; ++machine) {
    yaml += fmt::format("  m{}: {{count: 2, crew: [first, second], setup_time: 9, load_time: {}, ", machine,
                        1 + random.below(2));
    for (const char* key :
         {"calendar: late", "tool_change_time: 20s", "pallet_change_time: 30s", "efficiency: 90%", "setup_crew: first",
          "failures: {between: {distribution: exponential, mean: 300}, repair: 20}",
          "maintenance: {from: 600, to: 700}"})
      yaml += maybe(0.4, key);
    yaml += maybe(0.1, "attended: true") + "}\n";
  }
  yaml += "parts:\n";
  for (int part = 0; part < 4; ++part) {
    yaml += fmt::format("  p{}:\n    clampings: {{c: {{directions: z, pieces_per_load: {}}}}}\n    operations:\n", part,
                        1 + part % 2 * 2);
    for (int place = 0; place < 4; ++place) {
      yaml += fmt::format("      o{}: {{machines: m{}, directions: z, time: {}, ", place, (part + place / 2) % 4,
                          1 + random.below(4));
      yaml += maybe(0.8, random.chance(0.1) ? "tools: worn" : fmt::format("tools: t{}", place % 2));
      for (const char* key : {"scrap: 5%", "rework: {share: 10%, time: 2}", "time_per_load: 1"})
        yaml += maybe(0.25, key);
      yaml += "}\n";
    }
  }
  yaml += "orders:\n";
  for (int order = 0; order < 10; ++order)
    yaml += fmt::format("  O{}: {{part: p{}, quantity: {}, priority: {}}}\n", order, order % 4, 10 + random.below(60),
                        order % 3);
  return yaml + "simulation: {replications: 1, " + maybe(0.3, "horizon: 3d, warmup: 500") + "}\n";
}

void expect_the_same_without_a_timeline(const std::string& yaml) {
  SCOPED_TRACE(yaml);
  const auto run = simulated(yaml);
  if (!run.has_results()) return;
  RouteBook book(run.shop());
  const Schedule schedule = schedule_of(run, book);
  const Replication slow = simulate(book, schedule, {}, {.accounts = true, .timeline = true});
  const Replication quick = simulate(book, schedule, {}, {.accounts = true});
  EXPECT_TRUE(quick.outcome == slow.outcome);
  EXPECT_TRUE(simulate(book, schedule, {}).outcome == slow.outcome);
  EXPECT_TRUE(quick.by_day == slow.by_day);
  // The optimizer's budget goes by this count.
  EXPECT_EQ(quick.tasks, slow.tasks);
  for (const OrderId id : slow.accounts.ids())
    EXPECT_TRUE(std::ranges::is_permutation(quick.accounts[id], slow.accounts[id]));
}

TEST(SteadyLoads, GiveTheResultsOfGoingTaskByTask) {
  const char* wanted = std::getenv("SHOPTWIN_PROPERTY_SHOPS");
  for (int seed = 0; seed < (wanted != nullptr ? std::stoi(wanted) : 60) && !HasFailure(); ++seed) {
    expect_the_same_without_a_timeline(tended_shop(seed));
    expect_the_same_without_a_timeline(any_generated_shop(seed));
  }
}

TEST(SteadyLoads, AreThoseThatRunAloneOnFixedTimes) {
  const auto load_of = [](const std::string& machine, const std::string& time) {
    const auto run = simulated(fmt::format(
        "crews: {{c: {{}}}}\nmachines: {{m: {{crew: c, load_time: 2, {}}}}}\norders: {{A: {{part: p, quantity: 9}}}}\n"
        "parts: {{p: {{routing: {{machines: m, pieces_per_load: 3, time: {}}}}}}}",
        machine, time));
    RouteBook book(run.shop());
    const SteadyLoad load = SteadyLoad::of(schedule_of(run, book).routes.at(0)->sheets.at(0));
    return std::pair(minutes(load.loading), minutes(load.cycle));
  };
  EXPECT_EQ(load_of("pallet_change_time: 1", "5"), std::pair(6.0, 16.0));
  EXPECT_EQ(load_of("attended: true", "5"), std::pair(0.0, 0.0));
  EXPECT_EQ(load_of("", "{distribution: exponential, mean: 5}"), std::pair(0.0, 0.0));
}

}  // namespace
}  // namespace shoptwin
