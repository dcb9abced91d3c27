#include <gmock/gmock.h>

#include <set>

#include "planner/core/words.hpp"
#include "planner/search/river.hpp"
#include "tests/support/generated.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

Planned first_part_planned(const std::string& yaml, const SearchSettings& settings = {}) {
  const Variant variant = variant_of(yaml);
  return plan_part(variant.scenario->shop.parts[PartId(0)], variant.scenario->shop, variant.scenario->goal(PartId(0)),
                   settings);
}

/// Operations on two machines and six sides, with no precedence: too many orders for the exact search.
std::string loose_part(int operations) {
  std::string yaml =
      "planning: {objective: cost, costs: {setup: 10, tool_change: 3}}\nmachines: {m0: {}, m1: {}}\n"
      "tools: {t0: {}, t1: {}, t2: {}, t3: {}, t4: {}}\nparts:\n  p:\n    operations:\n";
  for (int i = 0; i < operations; ++i) {
    yaml += fmt::format("      o{}: {{machines: m{}, directions: [d{}, d{}], tools: [t{}, t{}]}}\n", i, i % 2, i % 7,
                        i * i % 6, i % 5, i / 3 % 5);
  }
  return yaml;
}

constexpr const char* kTwoWays = R"(
machines: {five: {setup_time: 10}, three: {setup_time: 10}}
fixtures: {tower: {}, vise: {}}
parts:
  p:
    clampings:
      round: {fixture: tower, directions: [+x, +y], machines: five}
      x: {fixture: vise, directions: +x}
      y: {fixture: vise, directions: +y}
    operations:
      a: {machines: [five, three], directions: +x, time: 5}
      b: {machines: [five, three], directions: +y, time: 5}
)";

TEST(Objectives, TimeCountsChangeoversLoadsToolChangesAndMoves) {
  const Variant variant = variant_of(R"(
machines: {m: {setup_time: 30, load_time: 1, tool_change_time: 2}, n: {}}
tools: {s: {}, t: {}}
parts: {p: {operations: {a: {machines: m, tools: s, time: 4}, b: {machines: m, tools: t, time: 3}, c: {machines: n, lot_time: 9}}}}
plans: {p: [{machine: m, operations: [a, b]}, {machine: n, operations: c}]}
orders: {A: {part: p, quantity: 3}}
simulation: {move_time: 5})");
  const Scenario& scenario = *variant.scenario;
  const PlanFigures figures = measure(scenario.shop.parts[PartId(0)], scenario.shop, scenario.goal(PartId(0)),
                                      scenario.plans[PartId(0)].value_or(GivenPlan()).plan);
  // 30 + 3 x (1 + 4 + 3) + five tool changes of 2, a move of 5, and 9.
  EXPECT_DOUBLE_EQ(figures.lot_s, 78 * 60);
  EXPECT_EQ(figures.tool_changes, 2);
  EXPECT_EQ(figures.machine_changes, 1);
}

TEST(Objectives, WithPalletsOnlyTheFirstCycleSavesFetchingItsTool) {
  const Variant variant = variant_of(R"(
machines: {m: {pallets: 2, load_time: 20, tool_change_time: 3}}
tools: {a: {}, b: {}}
parts: {p: {routing: {machines: m, tool_set: [a, b], time: 4}}})");
  const Scenario& scenario = *variant.scenario;
  const Part& part = scenario.shop.parts[PartId(0)];
  const Plan plan = plan_part(part, scenario.shop, scenario.goal(PartId(0)), {}).plan;
  // Loading hides every cycle but the last, which has both tool changes.
  EXPECT_EQ(lot_seconds(part, scenario.shop, plan, 3), (3 * 20 + 4 + 2 * 3) * 60);
}

TEST(Prices, ADearFixtureMovesTheWorkOffIt) {
  const Variant variant = variant_of(kTwoWays);
  const Scenario& scenario = *variant.scenario;
  Prices prices = Prices::of_time(scenario.shop);
  const auto setups = [&] {
    return distinct_plans(scenario.shop.parts[PartId(0)], scenario.shop, 1, prices, 1, {}).at(0).size();
  };
  // One setup holds things for 20 min, two for 30: the tower stops paying at a price of 0.5.
  prices.fixtures[FixtureId(0)] = 0.4;
  EXPECT_EQ(setups(), 1U);
  prices.fixtures[FixtureId(0)] = 0.6;
  EXPECT_EQ(setups(), 2U);
}

TEST(Prices, SeveralPlansUseDifferentStations) {
  const Variant variant = variant_of(kTwoWays);
  const Scenario& scenario = *variant.scenario;
  std::set<std::vector<std::pair<GroupId, ClampingId>>> stations;
  for (const Plan& plan :
       distinct_plans(scenario.shop.parts[PartId(0)], scenario.shop, 1, Prices::of_time(scenario.shop), 3, {})) {
    stations.insert(stations_of(plan));
  }
  EXPECT_EQ(stations.size(), 3U);
}

TEST(Conflicts, OnlyTheOperationsAndRulesInvolvedAreNamed) {
  const Planned planned = first_part_planned(R"(
machines: {m: {magazine: 9}}
parts:
  p:
    operations:
      first: {machines: m, directions: +z}
      between: {machines: m, directions: -z, after: first}
      last: {machines: m, directions: +z, after: between}
      bystander: {machines: m, directions: +z, after: first}
    same_setup: [first, last, bystander])");
  EXPECT_EQ(planned.status, Planned::Status::no_plan);
  EXPECT_THAT(planned.obstacle,
              AllOf(HasSubstr("between must follow first"), HasSubstr("first and last must share a setup"),
                    Not(HasSubstr("bystander")), Not(HasSubstr("magazine"))));
}

TEST(Conflicts, ACutThatOutlastsEveryToolIsNamed) {
  EXPECT_THAT(first_part_planned(
                  "machines: {m: {}}\ntools: {t: {life: 2}}\nparts: {p: {routing: {machines: m, tools: t, time: 3}}}")
                  .obstacle,
              AllOf(HasSubstr("op10"), HasSubstr("tool t has a life of only 2 min")));
}

TEST(Searches, ASeedGivesOnePlanAndAHistoryThatNeverWorsens) {
  for (const Algorithm algorithm : {Algorithm::iwd, Algorithm::ga}) {
    SearchSettings settings;
    settings.algorithm = algorithm;
    settings.effort = 0.1;
    settings.drops.drops = 30;
    const Planned first = first_part_planned(loose_part(30), settings);
    EXPECT_EQ(first.plan, first_part_planned(loose_part(30), settings).plan);
    ASSERT_GT(first.history.size(), 1U);
    EXPECT_TRUE(std::ranges::is_sorted(first.history, std::greater(), &Milestone::fitness));
  }
}

TEST(Searches, ExactRefusesAPartThatIsTooLarge) {
  SearchSettings settings;
  settings.algorithm = Algorithm::exact;
  EXPECT_EQ(first_part_planned(loose_part(130), settings).status, Planned::Status::too_large);
}

TEST(Drops, OneStepFollowsThePapersFormulas) {
  const Variant variant = variant_of(
      "machines: {m: {}}\nparts: {p: {operations: {a: {machines: m, directions: +z}, b: {machines: m, directions: -z, "
      "after: a}}}}");
  const SearchSpace space(variant.scenario->shop.parts[PartId(0)], variant.scenario->shop, {});
  DropSettings settings;
  settings.first_soil = 2;
  River river(space, settings, true);
  // The machine agrees and the direction does not, so the first soil is 2 x (1 - 1/2) = 1.
  EXPECT_DOUBLE_EQ(river.soil(0, 1), 1);
  RandomStream random(1);
  const Drop drop = river.flow(random);
  const double velocity = 4 + 1 / (0.01 + 1);
  const double taken = 1 / (0.01 + std::pow(1.01 / velocity, 2));
  EXPECT_NEAR(drop.velocity, velocity, 1e-12);
  EXPECT_NEAR(drop.soil, taken, 1e-12);
  EXPECT_NEAR(river.soil(0, 1), 0.1 - 0.9 * taken, 1e-12);
  river.reward(drop.path, drop.soil);
  EXPECT_NEAR(river.soil(0, 1), 1.9 * (0.1 - 0.9 * taken) - 0.9 * taken, 1e-12);
}

TEST(Drops, TakeSoilByWhatTheWholeSetupHasInCommonAndMindToolsOnlyWhereTheyCost) {
  const Variant variant = variant_of(R"(
machines: {m: {}}
tools: {s: {}, t: {}}
parts: {p: {operations: {a: {machines: m, directions: +z, tools: s}, b: {machines: m, directions: [+z, -z], tools: t, after: a},
                         c: {machines: m, directions: -z, tools: t, after: b}}}})");
  const Product& part = variant.scenario->shop.parts[PartId(0)];
  const SearchSpace space(part, variant.scenario->shop, {});
  const DropSettings settings;
  River river(space, settings, true);
  EXPECT_EQ(river.soil(0, 1) + river.soil(1, 2), 0);
  // b suits both neighbours, but c cannot join a. So only the first step is free, and takes all of a_s / b_s.
  RandomStream random(1);
  EXPECT_NEAR(river.flow(random).soil, 100, 0.01);
  const SearchSpace priced(part, variant.scenario->shop, {Objective::cost, {.tool_change = 1}, 1, {}});
  EXPECT_NEAR(River(priced, settings, true).soil(0, 1), settings.first_soil / 3, 1e-9);
}

TEST(Drops, SoilAndVelocityStayFinite) {
  const Variant variant = variant_of(loose_part(5));
  const SearchSpace space(variant.scenario->shop.parts[PartId(0)], variant.scenario->shop, {});
  DropSettings settings;
  settings.rho_local = 0;
  River river(space, settings, true);
  RandomStream random(1);
  // Unchecked, 1.9 to the power of 1,106 is infinite.
  for (int iteration = 0; iteration < 5000; ++iteration) {
    const Drop drop = river.flow(random);
    river.reward(drop.path, drop.soil);
    ASSERT_EQ(drop.path.size(), 5U);
    ASSERT_TRUE(std::isfinite(drop.soil + drop.velocity + river.soil(drop.path[0], drop.path[1])));
  }
}

TEST(Words, DurationsShowTheirTwoLargestUnits) {
  using namespace std::chrono_literals;
  EXPECT_EQ(spoken(51h + 10min), "2 d 3 h");
  EXPECT_EQ(spoken(24h - 10s), "1 d");
  EXPECT_EQ(spoken(90s), "1 min 30 s");
  EXPECT_EQ(spoken(-400ms), "-0.4 s");
}

}  // namespace
}  // namespace shoptwin
