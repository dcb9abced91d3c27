#include "tests/sim/stepper/stepper.hpp"

#include <gtest/gtest.h>

#include "tests/support/generated.hpp"

namespace shoptwin {
namespace {

void compare_with_stepper(Ingredients may_have) {
  const char* wanted = std::getenv("SHOPTWIN_STEPPER_SHOPS");
  const char* first = std::getenv("SHOPTWIN_STEPPER_FIRST");
  for (int seed = first != nullptr ? std::stoi(first) : 0;
       seed < (wanted != nullptr ? std::stoi(wanted) : 48) && !testing::Test::HasFailure(); ++seed) {
    const std::string yaml = generated_shop(seed, may_have);
    SCOPED_TRACE(fmt::format("seed {}\n{}", seed, yaml));
    const auto run = simulated(yaml);
    if (!run.has_results()) {
      // Those that finish at all mostly do so within a fortnight.
      const auto is_open = [](const OrderOutcome& order) { return order.completion == kNever; };
      EXPECT_TRUE(std::ranges::any_of(Stepper(run, 30 * kDay).result.orders, is_open));
      EXPECT_NE(run.findings.at(0).message.find("fits no shift"), std::string::npos) << run.findings[0].message;
      continue;
    }
    const Outcome& floor = outcome_of(run);
    const Stepper stepper(run, outcome_of(run).end + kDay);
    const Outcome& plain = stepper.result;
    for (const OrderId id : floor.orders.ids()) {
      EXPECT_EQ(floor.orders[id].completion.count(), plain.orders[id].completion.count());
      EXPECT_EQ(floor.orders[id].good, plain.orders[id].good);
    }
    for (const GroupId id : floor.machines.ids()) {
      const GroupOutcome& group = floor.machines[id];
      // The last instant at which a load fits can be a millisecond before a minute.
      for (std::size_t state = 0; state < kStateNames.size(); ++state)
        EXPECT_NEAR(seconds(group.states[state]), seconds(plain.machines[id].states[state]), 0.1)
            << id.index() << kStateNames[state];
      EXPECT_EQ(std::pair(group.setups, group.failures),
                std::pair(plain.machines[id].setups, plain.machines[id].failures));
      EXPECT_EQ(
          std::tuple(group.charges, group.charged, group.unmanned.count()),
          std::tuple(plain.machines[id].charges, plain.machines[id].charged, plain.machines[id].unmanned.count()));
      const GroupOutcome& other = plain.machines[id];
      EXPECT_EQ(std::tuple(group.tool_loads, group.station_setup.count(), group.station_load.count()),
                std::tuple(other.tool_loads, other.station_setup.count(), other.station_load.count()));
    }
    std::map<std::size_t, std::pair<std::int64_t, double>> unmanned_runs;
    for (const UnmannedPeriods& some : floor.unmanned_periods) {
      unmanned_runs[some.machine.index()].first += some.periods;
      unmanned_runs[some.machine.index()].second += std::round(minutes(some.ran));
    }
    EXPECT_EQ(unmanned_runs, stepper.unmanned_runs);
    EXPECT_EQ(floor.tools_replaced, plain.tools_replaced);
    for (const CrewId id : floor.crews.ids())
      EXPECT_EQ(floor.crews[id].working.count(), plain.crews[id].working.count());
    EXPECT_TRUE(floor.fixtures_held == plain.fixtures_held);
  }
}

TEST(GeneratedShops, TheFloorAgreesWithAPlainMinuteByMinuteStepper) { compare_with_stepper({.chance = false}); }

TEST(GeneratedShops, TheFloorAgreesWithTheStepperOnToolsPoolsAndSkills) {
  compare_with_stepper({.chance = false, .tooling = true});
}

TEST(GeneratedShops, TheFloorAgreesWithTheStepperOnCountsAndShiftsThatChange) {
  compare_with_stepper({.chance = false, .changes = true});
  compare_with_stepper({.chance = false, .tooling = true, .changes = true});
}

TEST(GeneratedShops, TheFloorAgreesWithTheStepperOnProgramsIndexingAndFirstAndLastSteps) {
  compare_with_stepper({.chance = false, .programs = true});
  compare_with_stepper({.chance = false, .tooling = true, .programs = true});
}

}  // namespace
}  // namespace shoptwin
