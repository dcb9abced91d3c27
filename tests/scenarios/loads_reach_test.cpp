// The rules on a machine, in the planner, in required hours, in prices and in tables.
#include <gmock/gmock.h>

#include "planner/model/plan_rules.hpp"
#include "scenarios/experiment/capacity.hpp"
#include "scenarios/optimize/readings.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

double required_minutes(const Run& run, int group) {
  const Capacity capacity = capacity_of(run, PeriodLength::month);
  double total_s = 0;
  for (const Load& load : capacity.loads.at(group)) total_s += load.required_s;
  return total_s / 60;
}

const UsedPlan& first_plan(const Run& run) { return run.plans.of(run.shop(), PartId(0)); }

double planned_minutes(const Run& run) {
  const Scenario& scenario = run.scenario();
  return measure(run.shop().parts.at(0), scenario.shop, scenario.goal(PartId(0)), first_plan(run).plan).lot_s / 60;
}

const std::string kTwoSides = R"(
planning: {objective: time}
parts:
  p:
    clampings: {top: {directions: +z, machines: mill}, side: {directions: +x, machines: mill}, swivel: {directions: [+z, +x], machines: five}}
    operations: {face: {machines: [mill, five], directions: +z, time: 10}, slot: {machines: [mill, five], directions: +x, time: 10}}
orders: {A: {part: p}}
machines: {cmm: {}, )";
const std::string kInspected = kTwoSides +
                               "mill: {setup_time: 5, first_piece: {machine: cmm, time: 60}}, five: {setup_time: 30, "
                               "first_piece: {machine: cmm, time: 60}}}";

TEST(TimeObjective, CountsAnInspectionForEachSetup) {
  // 2 x (5 + 10) against 30 + 20; and with 60 more for each setup, 150 against 110.
  EXPECT_EQ(planned_minutes(simulated(kTwoSides + "mill: {setup_time: 5}, five: {setup_time: 30}}")), 30);
  const auto run = simulated(kInspected);
  EXPECT_EQ(planned_minutes(run), 110);
  EXPECT_TRUE(first_plan(run).optimal);
  EXPECT_EQ(required_minutes(run, 0), 60);
}

TEST(Prices, OfASetupIncludeItsInspector) {
  const auto run = simulated(kInspected);
  Prices prices = Prices::of_time(run.shop());
  prices.machines.at(0) = 3;
  EXPECT_EQ(price_of(Problem(run, {}), PartId(0), first_plan(run).plan, 1, prices) / 60, 110 + 3 * 60);
}

TEST(TimeObjective, SeesPalletsWhicheverIsSlowerOfLoadingAndCutting) {
  const auto best = [](int loading, int cut) {
    return simulated(fmt::format(R"(
planning: {{objective: time}}
machines: {{vmc: {{load_time: 10}}, hmc: {{pallets: 2, load_time: {}}}}}
parts: {{p: {{routing: {{machines: {{vmc: 20, hmc: {}}}}}}}}}
orders: {{A: {{part: p, quantity: 10}}}})",
                                 loading, cut));
  };
  // The vertical takes 300.
  EXPECT_EQ(planned_minutes(best(10, 25)), 10 + 250);
  EXPECT_EQ(planned_minutes(best(28, 5)), 280 + 5);
  EXPECT_EQ(planned_minutes(best(40, 5)), 300);
  EXPECT_EQ(required_minutes(best(10, 25), 1), 260);
}

TEST(TimeObjective, WithTransferBatchesAndPalletsEqualsWhatTheLotTakesOnTheFloor) {
  RandomStream random(7);
  for (int shop = 0; shop < 100; ++shop) {
    std::vector<int> n;
    for (const int most : {9, 9, 9, 30, 7, 40, 3}) n.push_back(1 + random.below(most));
    const std::string yaml = fmt::format(R"(
machines: {{a: {{pallets: {}, load_time: 4}}, b: {{setup_time: {}}}, c: {{}}}}
parts: {{p: {{routing: [{{machines: a, time: {}, send_ahead: {}, move_time: 3}}, {{machines: b, time: {}}}, {{machines: c, time_per_load: {}, pieces_per_load: 4}}]}}}}
orders: {{A: {{part: p, quantity: {}}}}})",
                                         n[6], n[3], n[0], n[4], n[1], n[2], n[5]);
    const auto run = simulated(yaml);
    EXPECT_NEAR(planned_minutes(run), completion(run, 0), 1e-6) << yaml;
  }
}

TEST(TimeObjective, TakesASlowerMachineIfTransferBatchesLetItWorkBesideTheFirst) {
  // 50 + 50 on one machine, against 5 + 60 on two.
  const auto run = simulated(R"(
planning: {objective: time}
machines: {a: {}, b: {}}
parts: {p: {routing: [{machines: a, time: 5, send_ahead: 1}, {machines: {a: 5, b: 6}}]}}
orders: {A: {part: p, quantity: 10}})");
  EXPECT_EQ(planned_minutes(run), 65);
  EXPECT_LE(first_plan(run).lower_bound, 65 * 60);
}

TEST(TimeObjective, SendsTransferBatchesToASecondMachineOfTheGroupIfItHasItsFixture) {
  const auto with = [](const char* machines, const char* fixtures) {
    return simulated(fmt::format(R"(
planning: {{objective: time}}
machines: {{m: {{count: {}}}, slow: {{}}}}
fixtures: {{f: {{count: {}}}}}
parts: {{p: {{routing: [{{machines: m, fixture: f, time: 10, send_ahead: 1}}, {{machines: {{m: 10, slow: 17}}, fixture: f}}]}}}}
orders: {{A: {{part: p, quantity: 10}}}})",
                                 machines, fixtures));
  };
  for (const auto& [machines, fixtures, minutes] :
       {std::tuple{"2", "2", 110}, {"unlimited", "2", 110}, {"1", "2", 180}, {"2", "1", 200}}) {
    const auto run = with(machines, fixtures);
    EXPECT_EQ(completion(run, 0), minutes) << machines << fixtures;
    EXPECT_EQ(planned_minutes(run), minutes) << machines << fixtures;
  }
}

/// One order of a routing whose steps share groups, a fixture and a tool, and send transfer batches.
std::string shop_with_transfer_batches(RandomStream& random, bool is_plain) {
  const auto up_to = [&](int most) { return 1 + random.below(most); };
  const auto maybe = [&](double chance, const char* key, int most) {
    const int value = up_to(most);
    return random.chance(chance) ? fmt::format("{}: {}, ", key, value) : "";
  };
  std::string yaml = "planning: {objective: time}\nmachines:\n  cmm: {count: unlimited}\n";
  for (const char* name : {"a", "b"}) {
    yaml += fmt::format("  {}: {{", name) + maybe(0.6, "count", 3);
    yaml += maybe(0.5, "setup_time", 20);
    yaml += maybe(0.5, "load_time", 12);
    yaml += maybe(is_plain ? 0 : 0.4, "pallets", 3);
    yaml += !is_plain && random.chance(0.4) ? "first_piece: {machine: cmm, time: 25}}\n" : "}\n";
  }
  yaml += fmt::format("fixtures: {{f: {{count: {}}}}}\n", up_to(2));
  yaml += fmt::format("tools: {{t: {{count: {}}}}}\nparts:\n  p:\n    routing:\n", up_to(2));
  const int transfer_batch = up_to(4);
  for (int steps = 1 + up_to(3); steps > 0; --steps) {
    yaml += fmt::format("      - {{machines: {}, ", std::array{"a", "b", "[a, b]"}[random.below(3)]);
    yaml += random.chance(0.7) ? fmt::format("send_ahead: {}, ", is_plain ? transfer_batch : up_to(4)) : "";
    yaml += maybe(0.3, "wait_time", 30);
    yaml += maybe(is_plain ? 0 : 0.3, "pieces_per_load", 4);
    yaml += random.chance(0.3) ? "fixture: f, " : "";
    yaml += random.chance(0.2) ? "tools: t, " : "";
    yaml += fmt::format("time: {}}}\n", up_to(9));
  }
  return yaml + fmt::format("orders: {{A: {{part: p, quantity: {}}}}}\nsimulation: {{move_time: 3}}", up_to(25));
}

TEST(TimeObjective, WithTransferBatchesOnSharedMachinesNeverHasABoundAboveTheFloor) {
  const char* wanted = std::getenv("SHOPTWIN_PROPERTY_SHOPS");
  for (int seed = 0; seed < (wanted != nullptr ? std::stoi(wanted) : 200) && !HasFailure(); ++seed) {
    RandomStream random(seed);
    const bool is_plain = seed % 2 == 0;
    const std::string yaml = shop_with_transfer_batches(random, is_plain);
    const auto run = simulated(yaml);
    EXPECT_LE(first_plan(run).lower_bound / 60, completion(run, 0) + 1e-6) << yaml;
    EXPECT_NEAR(planned_minutes(run), completion(run, 0), 1e-6) << yaml;
  }
}

TEST(TimeObjective, FollowsAHugeLotInLargerSteps) {
  const Variant variant = variant_of(R"(
machines: {a: {}, b: {setup_time: 30}}
parts: {p: {routing: [{machines: a, time: 1s, send_ahead: 10}, {machines: b, time: 2s}]}}
orders: {A: {part: p}})");
  const Shop& shop = variant.scenario->shop;
  const Plan plan = plan_part(shop.parts.at(0), shop, {}, {}).plan;
  EXPECT_NEAR(lot_seconds(shop.parts.at(0), shop, plan, 1e8) / (10 + 1800 + 2e8), 1, 2e-5);
}

TEST(TimeObjective, IsExactForLargeTransferBatchesAndCharges) {
  const auto run = simulated(R"(
machines: {press: {}, furnace: {charge: {pieces: 12000}}}
parts: {p: {routing: [{machines: press, time: 1s, send_ahead: 7000}, {machines: furnace, time_per_load: 5h}]}}
orders: {A: {part: p, quantity: 30000}})");
  EXPECT_NEAR(planned_minutes(run), completion(run, 0), 1e-6);
}

TEST(TimeObjective, HasABoundThatHoldsForALotSentOnAMonday) {
  const auto run = simulated(R"(
start: 2027-01-04
planning: {objective: time}
machines: {plater: {count: unlimited}}
parts: {p: {routing: {machines: plater, lead_days: 2}}}
orders: {A: {part: p}})");
  EXPECT_EQ(completion(run, 0), 48 * 60);
  EXPECT_EQ(first_plan(run).lower_bound, 46 * 3600);
  EXPECT_TRUE(first_plan(run).optimal);
}

TEST(CostObjective, WithNothingToCountProvesNothingAndGoesByHourlyRates) {
  const auto shop = [](const char* dear, const char* time) {
    return fmt::format(R"(
time_unit: min
planning: {{objective: cost}}
machines: {{dear: {{hourly_rate: 140, {0}}}, vmc: {{hourly_rate: 60}}}}
parts:
  p:
    operations:
      a: {{machines: {{dear: {1}, vmc: 10}}, directions: +z}}
      b: {{machines: {{dear: {1}, vmc: 10}}, directions: +x}}
      c: {{machines: {{dear: {1}, vmc: 10}}, directions: +z}}
orders: {{A: {{part: p}}}})",
                       dear, time);
  };
  for (const auto& [time, machine] : {std::pair{"10", GroupId(1)}, {"4", GroupId(0)}}) {
    std::string told;
    const auto run = simulated_files({{"shop.yaml", shop("", time)}}, &told);
    EXPECT_THAT(told, testing::HasSubstr("not `hourly_rate`, so every plan of p costs 0"));
    EXPECT_FALSE(first_plan(run).optimal);
    EXPECT_THAT(first_plan(run).plan,
                testing::AllOf(testing::SizeIs(2), testing::Each(testing::Field(&shoptwin::Setup::machine, machine))));
  }
  EXPECT_THAT(said_of({{"shop.yaml", shop("cost_per_operation: 5", "10")}}),
              testing::HasSubstr("takes work on vmc to be free"));
}

TEST(Plans, GiveEachOperationInAFurnaceASetupOfItsOwn) {
  const auto run = simulated(R"(
machines: {furnace: {charge: {pieces: 10}}}
parts: {p: {operations: {harden: {machines: furnace, time_per_load: 60}, temper: {machines: furnace, time_per_load: 30, after: harden}}}}
orders: {A: {part: p, quantity: 15}})");
  Plan plan = first_plan(run).plan;
  ASSERT_EQ(plan.size(), 2U);
  EXPECT_EQ(planned_minutes(run), 2 * 90);
  plan[0].cuts.push_back(plan[1].cuts[0]);
  plan.pop_back();
  EXPECT_EQ(check_plan(run.shop().parts.at(0), run.shop(), plan).at(0).code, "clamping");
}

TEST(RequiredHours, OfAFurnaceAreSharedAmongTheLotsThatFitTogether) {
  const auto required = [](int lots, int pieces) {
    std::string yaml =
        "machines: {k: {charge: {pieces: 100}}}\nparts: {p: {routing: {machines: k, time_per_load: 60}}}\norders:\n";
    for (int lot = 0; lot < lots; ++lot) yaml += fmt::format("  O{}: {{part: p, quantity: {}}}\n", lot, pieces);
    return required_minutes(simulated(yaml), 0);
  };
  EXPECT_EQ(required(1, 20), 60);
  EXPECT_EQ(required(10, 20), 2 * 60);
  EXPECT_EQ(required(10, 60), 10 * 60);
  EXPECT_EQ(required(2, 250), 6 * 60);
}

TEST(Tables, GiveTheRulesOnAMachine) {
  // The saw's first transfer batch of 2 is made by 20 and passed by 25, and its last piece is through at 45. Then one
  // charge.
  std::string told;
  const auto run =
      simulated_files({{"shop.yaml", "tables: {machines: m.csv, routings: r.csv}\norders: {A: {part: p, quantity: 4}}"},
                       {"m.csv",
                        "Machine,Count,Charge pieces,Pallets,First piece machine,First piece time "
                        "(min)\nsaw,1,,0,cmm,5\ncmm,1,,,,\noven,1,50,,,\n"},
                       {"r.csv",
                        "Part,Op No,Machine,Setup (min),Run time (min),Batch time (min),Send-Ahead "
                        "Quantity\np,10,saw,0,10,,2\np,20,oven,0,,60,0\n"}},
                      &told);
  EXPECT_EQ(completion(run, 0), 105);
  EXPECT_EQ(minutes_in(run, 2, MachineState::held), 20);
  EXPECT_THAT(told, testing::HasSubstr("is taken as their `time_per_load`"));
}

}  // namespace
}  // namespace shoptwin
