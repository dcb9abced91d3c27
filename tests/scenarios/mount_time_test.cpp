// A fixture's `mount_time`, in the simulation, the planner, required hours and the optimizer.
#include <gtest/gtest.h>

#include "scenarios/experiment/capacity.hpp"
#include "tests/support/optimizing.hpp"

namespace shoptwin {
namespace {

std::string vise_shop(const std::string& vise, const std::string& orders) {
  return fmt::format(R"(
machines: {{vmc: {{setup_time: 30}}, hmc: {{setup_time: 30}}}}
fixtures: {{vise: {{{}}}, chuck: {{mount_time: 20}}}}
parts:
  p: {{routing: {{machines: vmc, fixture: vise, time: 60}}}}
  q: {{routing: {{machines: vmc, fixture: vise, time: 60}}}}
  round: {{routing: {{machines: vmc, fixture: chuck, time: 60}}}}
  elsewhere: {{routing: {{machines: hmc, fixture: vise, time: 10}}}}
orders: {{{}}})",
                     vise, orders);
}

double minutes_of_mounting(const std::string& vise, const std::string& orders) {
  const auto run = simulated(vise_shop(vise, orders));
  return minutes_in(run, 0, MachineState::setup) - 30.0 * static_cast<double>(outcome_of(run).machines.at(0).setups);
}

TEST(MountTime, IsPaidOnlyWhenTheFixtureIsNotOnTheMachine) {
  EXPECT_EQ(minutes_of_mounting("mount_time: 15", "A: {part: p}, B: {part: q}"), 15);
  EXPECT_EQ(minutes_of_mounting("mount_time: 15", "A: {part: p}, B: {part: round}, C: {part: q}"), 15 + 20 + 15);
  const std::string borrowed = "A: {part: p}, B: {part: elsewhere, release: 200}, C: {part: q, release: 400}";
  EXPECT_EQ(minutes_of_mounting("mount_time: 15", borrowed), 15 + 15);
  EXPECT_EQ(minutes_of_mounting("mount_time: 15, count: 2", borrowed), 15);
}

TEST(MountTime, IsNotPaidForALotThatIsOnItsMachineAtTheStart) {
  EXPECT_EQ(
      minutes_of_mounting("mount_time: 15", "A: {part: p, quantity: 2, at_setup: 1, pieces_done: 1}, B: {part: q}"), 0);
}

TEST(MountTime, ThatIsRandomGivesTheShopChance) {
  EXPECT_TRUE(variant_of(vise_shop("mount_time: {distribution: uniform, min: 5, max: 25}", "A: {part: p}"))
                  .scenario->has_chance);
}

TEST(MountTime, CountsInRequiredHoursAsOftenAsItCanBeExpected) {
  const auto required = [](const std::string& orders) {
    const Capacity capacity = capacity_of(simulated(vise_shop("mount_time: 15", orders)), PeriodLength::month);
    double total_s = 0;
    for (const Load& load : capacity.loads.at(0)) total_s += load.required_s;
    return total_s / 60;
  };
  EXPECT_NEAR(required("A: {part: p}, B: {part: q}, C: {part: p}"), 3 * 90 + 15, 1e-3);
  // The chuck comes between the other two in two of the six sequences.
  EXPECT_NEAR(required("A: {part: p}, B: {part: q}, C: {part: round}"), 3 * 90 + 20 + 15 * 4 / 3.0, 1e-3);
}

TEST(MountTime, CountsOnceForEachMachineThatKeepsItsFixture) {
  const auto required_for_mounting = [](int machines, const std::string& step, const std::string& each,
                                        const std::string& first) {
    const auto required = [&](int mount_time) {
      std::string yaml =
          fmt::format("machines: {{m: {{count: {0}}}}}\nfixtures: {{vise: {{count: {0}, mount_time: {1}}}}}\norders:\n",
                      machines, mount_time);
      for (int order = 0; order < 10; ++order)
        yaml += fmt::format(
            "  O{0}: {{part: p{0}, quantity: 4, {1}routing: {{machines: m, fixture: vise, {2}time: 10}}}}\n", order,
            each + (order == 0 ? first : ""), step);
      const Capacity capacity = capacity_of(simulated(yaml), PeriodLength::month);
      return capacity.loads.at(0).at(0).required_s / 60;
    };
    return required(60) - required(0);
  };
  EXPECT_NEAR(required_for_mounting(2, "", "lot_size: 2, ", ""), 2 * 60, 1e-3);
  EXPECT_NEAR(required_for_mounting(1, "scrap: 30%, ", "remake: true, ", ""), 60, 1e-3);
  EXPECT_NEAR(required_for_mounting(1, "", "", "at_setup: 1, pieces_done: 1, "), 0, 1e-3);
}

TEST(MountTime, LetsThePlannerWeighTwoSetupsInOneViseAgainstOneInATrunnion) {
  const auto planned = [](int trunnion) {
    const auto run = simulated(fmt::format(R"(
planning: {{objective: time}}
machines: {{vmc: {{setup_time: 10}}}}
fixtures: {{vise: {{mount_time: 20}}, trunnion: {{mount_time: {}}}}}
parts:
  p:
    clampings: {{top: {{fixture: vise, directions: +z}}, side: {{fixture: vise, directions: +x}}, both: {{fixture: trunnion, directions: [+z, +x]}}}}
    operations: {{face: {{machines: vmc, directions: +z, time: 5}}, slot: {{machines: vmc, directions: +x, time: 5}}}}
orders: {{A: {{part: p}}}})",
                                           trunnion));
    const UsedPlan& used = run.plans.of(run.shop(), PartId(0));
    EXPECT_TRUE(used.optimal);
    EXPECT_EQ(used.lower_bound / 60, completion(run, 0));
    return std::pair(count_of(used.plan), completion(run, 0));
  };
  // The vise takes 20 + 2 x 15. Mounted for each setup it would take 70.
  EXPECT_EQ(planned(40), std::pair(2, 50.0));
  EXPECT_EQ(planned(25), std::pair(1, 45.0));
}

TEST(MountTime, MakesTheOptimizerRunTheWorkOfOneFixtureTogether) {
  std::string orders;
  for (int order = 0; order < 12; ++order)
    orders += fmt::format("O{0}: {{part: x{0}, routing: {{machines: vmc, fixture: {1}, time: 60}}}}, ", order,
                          order % 2 == 0 ? "vise" : "chuck");
  const Optimized result = optimized(vise_shop("mount_time: 15", orders), {});
  EXPECT_EQ(minutes(outcome_of(result.study.runs.at(0)).makespan), 12 * 90 + 6 * (15 + 20));
  EXPECT_EQ(minutes(outcome_of(best_of(result)).makespan), 12 * 90 + 15 + 20);
}

}  // namespace
}  // namespace shoptwin
