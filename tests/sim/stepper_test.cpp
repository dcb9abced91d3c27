#include "tests/sim/stepper/stepper.hpp"

#include <gtest/gtest.h>

#include "tests/support/generated.hpp"

namespace shoptwin {
namespace {

TEST(GeneratedShops, TheFloorAgreesWithAPlainMinuteByMinuteStepper) {
  const char* wanted = std::getenv("SHOPTWIN_STEPPER_SHOPS");
  const char* first = std::getenv("SHOPTWIN_STEPPER_FIRST");
  for (int seed = first != nullptr ? std::stoi(first) : 0;
       seed < (wanted != nullptr ? std::stoi(wanted) : 48) && !HasFailure(); ++seed) {
    const std::string yaml = generated_shop(seed, {.chance = false});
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
    const Outcome plain = Stepper(run, outcome_of(run).end + kDay).result;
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
    }
    for (const CrewId id : floor.crews.ids())
      EXPECT_EQ(floor.crews[id].working.count(), plain.crews[id].working.count());
    EXPECT_TRUE(floor.fixtures_held == plain.fixtures_held);
  }
}

}  // namespace
}  // namespace shoptwin
