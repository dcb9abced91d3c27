#include "tests/sim/stepper/stepper.hpp"

#include <gtest/gtest.h>

#include "tests/support/generated.hpp"

namespace shoptwin {
namespace {

TEST(GeneratedShops, TheFloorAgreesWithAPlainMinuteByMinuteStepper) {
  const char* wanted = std::getenv("SHOPTWIN_STEPPER_SHOPS");
  for (int seed = 0; seed < (wanted != nullptr ? std::stoi(wanted) : 48) && !HasFailure(); ++seed) {
    const std::string yaml = generated_shop(seed, {.chance = false});
    SCOPED_TRACE(fmt::format("seed {}\n{}", seed, yaml));
    const auto run = simulated(yaml);
    const Outcome& floor = outcome_of(run);
    const Outcome plain = Stepper(run).result;
    for (const OrderId id : floor.orders.ids()) {
      EXPECT_EQ(floor.orders[id].completion.count(), plain.orders[id].completion.count());
      EXPECT_EQ(floor.orders[id].good, plain.orders[id].good);
    }
    for (const GroupId id : floor.machines.ids()) {
      const GroupOutcome& group = floor.machines[id];
      EXPECT_TRUE(group.states == plain.machines[id].states) << id.index();
      EXPECT_EQ(std::pair(group.setups, group.failures),
                std::pair(plain.machines[id].setups, plain.machines[id].failures));
    }
    for (const CrewId id : floor.crews.ids())
      EXPECT_EQ(floor.crews[id].working.count(), plain.crews[id].working.count());
    EXPECT_TRUE(floor.fixtures_held == plain.fixtures_held);
  }
}

}  // namespace
}  // namespace shoptwin
