#include <gmock/gmock.h>

#include "scenarios/experiment/order_costs.hpp"
#include "scenarios/experiment/replications.hpp"
#include "tests/support/generated.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using testing::HasSubstr;

double line_of(const Run& run, CostLine line, std::size_t order = 0) {
  return own_cost_lines(run, OrderId(order)).value_or(CostLines())[static_cast<std::size_t>(line)];
}

TEST(OwnCost, HasEachLineAndNoIdleWages) {
  const auto done = simulated(R"(
crews: {setters: {hourly_rate: 40}, ops: {hourly_rate: 30}}
machines:
  vmc: {hourly_rate: 60, setup_time: 90, load_time: 2, crew: ops, setup_crew: setters}
  anodizer: {count: unlimited}
tools: {E12: {life: 80, price: 40}}
parts:
  p:
    material_cost: 5
    one_time_cost: 200
    routing:
      - {machines: vmc, time: 8, tools: E12, prepare_time: 15}
      - {machines: anodizer, lead_days: 3, price: 2, minimum_price: 75}
orders: {A: {part: p, quantity: 10}}
)");
  EXPECT_THAT(own_cost_lines(done, OrderId(0)).value_or(CostLines()),
              testing::ElementsAre(150 + 10, 100, 10, 40, 50, 75, 0, 0));
  EXPECT_EQ(own_cost(done, OrderId(0)).mean, 435);
  EXPECT_GT(outcome_of(done).cost, 5000);
}

TEST(OwnCost, SpreadsADailyCostOverAllDaysAndLeavesSuppliersOutOfOverhead) {
  const auto done = simulated(R"(
calendars: {days: {shifts: {days: mon-fri, from: "06:00", to: "14:00"}}}
quoting: {overhead_rate: 10}
machines: {m: {calendar: days, daily_cost: 200, setup_time: 60}, vendor: {count: unlimited}}
parts: {p: {routing: [{machines: m, time: 60}, {machines: vendor, lead_days: 2}]}}
orders: {A: {part: p, quantity: 3}}
)");
  // A week costs 1,400 and has 40 open hours.
  EXPECT_DOUBLE_EQ(line_of(done, CostLine::overhead), 4 * (35 + 10));
}

TEST(OwnCost, SharesAChargeByPieces) {
  const auto done = simulated(R"(
crews: {ops: {hourly_rate: 60}}
machines: {oven: {charge: {pieces: 100}, hourly_rate: 60, setup_time: 20, crew: ops}}
parts: {p: {routing: {machines: oven, time_per_load: 240}}}
orders: {A: {part: p, quantity: 10}, B: {part: p, quantity: 30}}
)");
  EXPECT_DOUBLE_EQ(line_of(done, CostLine::run, 0), 60);
  EXPECT_DOUBLE_EQ(line_of(done, CostLine::run, 1), 180);
  EXPECT_DOUBLE_EQ(line_of(done, CostLine::setup, 1), 30);
}

TEST(OwnCost, PaysForAMachineThatStandsForItsFirstPieceButNotOverTheWeekend) {
  const std::string shop = R"(
calendars: {days: {shifts: {days: mon-fri, from: "06:00", to: "14:00"}}}
machines: {m: {hourly_rate: 60, first_piece: {machine: cmm, time: 30}}, cmm: {hourly_rate: 120, calendar: days}}
parts: {p: {routing: {machines: m, time: 10}}}
orders: {A: {part: p, quantity: 2}}
)";
  for (const char* start : {"start: 2027-01-04 06:00", "start: 2027-01-08 15:00"})
    EXPECT_DOUBLE_EQ(line_of(simulated(start + shop), CostLine::run), 20 + 30 + 60) << start;
}

TEST(OwnCost, PaysMaterialForRemadePiecesAndSuppliersForThoseThatReachThem) {
  const auto done = simulated(R"(
machines: {m: {}}
parts:
  p:
    material_cost: 2
    operations:
      risky: {machines: m, time: 1, scrap: 30%}
      bought: {machines: m, time: 1, after: risky, price: 5}
orders: {A: {part: p, quantity: 50, remake: true}}
simulation: {replications: 1}
)");
  ASSERT_EQ(done.plans.of(done.shop(), OrderId(0)).size(), 1);
  EXPECT_GT(outcome_of(done).orders.at(0).scrapped, 0);
  EXPECT_DOUBLE_EQ(line_of(done, CostLine::material), 2 * (50 + outcome_of(done).orders.at(0).scrapped));
  EXPECT_DOUBLE_EQ(line_of(done, CostLine::outside), 5 * 50);
}

TEST(OwnCost, OfAnOrderInProgressIsForWhatIsLeft) {
  const auto done = simulated(R"(
machines: {m: {hourly_rate: 60, setup_time: 30}}
parts: {p: {material_cost: 2, routing: {machines: m, time: 1}}}
orders: {A: {part: p, quantity: 10, at_setup: 1, pieces_done: 4}}
)");
  EXPECT_EQ(own_cost(done, OrderId(0)).mean, 6 + 2 * 6);
}

TEST(OwnCost, RefusesNegativePricesAndAWholeMargin) {
  const std::string shop = "machines: {m: {}}\norders: {A: {part: p}}\n";
  EXPECT_THAT(errors_of(shop + "parts: {p: {routing: {machines: m, time: 1, price: -2}}}"), HasSubstr("price: '-2'"));
  EXPECT_THAT(errors_of(shop + "parts: {p: {material_cost: -1, routing: {machines: m, time: 1}}}"),
              HasSubstr("material_cost: '-1'"));
  EXPECT_THAT(errors_of(shop + "parts: {p: {routing: {machines: m, time: 1}}}\nquoting: {margin: 100%}"),
              HasSubstr("To add 100% to the cost, give 50%"));
}

// With each rate at 1 in turn, the orders' costs are hours, which the shop's own figures count in another way.
TEST(OwnCost, OfAllOrdersAddsUpToTheHoursOfMachinesAndPeople) {
  int compared = 0;
  for (int seed = 0; seed < 120 && !HasFailure(); ++seed) {
    const std::string yaml = any_generated_shop(seed, {.horizon = false});
    SCOPED_TRACE(yaml);
    const Variant plain = variant_of(yaml);
    if (!plain.scenario->shop.arrivals.empty() || plain.scenario->shop.warmup > kNoTime) continue;
    for (const bool is_of_people : {false, true}) {
      const auto priced = std::make_shared<Scenario>(*plain.scenario);
      priced->replications = 2;
      for (MachineGroup& group : priced->shop.machines) group.hourly_rate = is_of_people ? 0 : 1;
      for (double& wage : priced->shop.wages) wage = is_of_people ? 1 : 0;
      Problems problems;
      const auto done = run_variants({{"base", priced, {}}}, {}, problems).front();
      if (!done.has_results()) continue;
      double least = 0;
      double held = 0;
      for (const auto& [number, outcome] : done.results.outcomes) {
        for (const CrewOutcome& crew : outcome.crews) least += is_of_people ? hours(crew.working) / 2 : 0;
        for (const GroupId id : done.shop().machines.ids()) {
          least += is_of_people ? 0 : hours(outcome.machines[id].busy()) / 2;
          if (!is_of_people && done.shop().machines[id].first_piece)
            held += hours(outcome.machines[id].in(MachineState::held)) / 2;
        }
      }
      double booked = 0;
      for (std::size_t order = 0; order < done.shop().orders.size(); ++order)
        booked += line_of(done, CostLine::setup, order) + line_of(done, CostLine::run, order) +
                  line_of(done, CostLine::labour, order);
      EXPECT_GE(booked, least - 1e-4);
      EXPECT_LE(booked, least + held + 1e-4);
      ++compared;
    }
  }
  EXPECT_GT(compared, 60);
}

TEST(OwnCost, IsTheSameForAnyNumberOfJobs) {
  const std::string yaml = R"(
machines: {m: {hourly_rate: 61.7, load_time: {distribution: exponential, mean: 1}}}
parts: {p: {material_cost: 0.1, routing: {machines: m, time: 1, scrap: 10%}}}
orders: {A: {part: p, quantity: 20, remake: true}}
)";
  EXPECT_EQ(simulated(yaml, 1).results.order_costs, simulated(yaml, 3).results.order_costs);
}

}  // namespace
}  // namespace shoptwin
