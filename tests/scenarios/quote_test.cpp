#include "scenarios/quote/quote.hpp"

#include <gmock/gmock.h>

#include <numeric>
#include <regex>

#include "scenarios/document/keys.hpp"
#include "scenarios/experiment/order_costs.hpp"
#include "scenarios/experiment/replications.hpp"
#include "tests/support/one_order_shop.hpp"
#include "tests/support/rates.hpp"
#include "tests/support/scenarios.hpp"
#include "tests/support/three_sides.hpp"

namespace shoptwin {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Quote quoted(const Variant& base, const QuoteEnquiry& enquiry) {
  Problems problems;
  return quote(base.scenario->document, base, enquiry, {}, problems);
}

Quote priced(const std::string& yaml, std::vector<int> quantities, std::optional<int> lot_size = {},
             MachineChoice machines = {}) {
  return quoted(variant_of(yaml), {"p", std::move(quantities), {}, lot_size, std::move(machines), false});
}

std::vector<std::string> route_of(const Quote& made, int route) {
  std::vector<std::string> names;
  for (const GroupId machine : made.routes.at(route)) names.push_back(made.shop().machines[machine].name);
  return names;
}

const std::string kAnodized = R"(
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
      - {machines: vmc, time: 8, tools: E12}
      - {machines: anodizer, lead_days: 3, price: 2, minimum_price: 75}
)";

auto is_near(double amount) { return testing::DoubleNear(amount, 1e-6); }

TEST(Quote, HasEachLineAndTheMargin) {
  const Quote made = priced(kAnodized + "quoting: {margin: 20%}", {10, 100});
  EXPECT_THAT(made.quantities.at(0).cost.lines,
              testing::Pointwise(testing::DoubleNear(1e-6), {150, 100, 10, 40, 50, 75, 0, 200}));
  EXPECT_THAT(made.quantities.at(1).pricing.cost, is_near(2550));
  EXPECT_THAT(made.quantities.at(1).pricing.price(), is_near(3187.5));
  EXPECT_THAT(made.missing_rates, testing::IsEmpty());
}

TEST(Quote, AddsMarkupsBeforeTheMarginAndKeepsToTheMinimum) {
  const Quote made = priced(
      kAnodized + "quoting: {margin: 20%, material_markup: 10%, outside_markup: 25%, minimum_price: 1000}", {10, 100});
  EXPECT_THAT(made.quantities.at(0).pricing.price(), is_near(1000));
  EXPECT_THAT(made.quantities.at(1).pricing.cost, is_near(2550));
  EXPECT_THAT(made.quantities.at(1).pricing.price(), is_near((2550 + 50 + 50) / 0.8));
}

TEST(Quote, PaysEachLotsChangeoversAndMinimumButWhatIsOnceOnlyOnce) {
  const QuotedQuantity split = priced(kAnodized, {100}, 40).quantities.at(0);
  EXPECT_EQ(split.lots(), 3);
  EXPECT_THAT(split.cost[CostLine::setup], is_near(3 * 150));
  EXPECT_THAT(split.cost[CostLine::outside], is_near(80 + 80 + 75));
  EXPECT_THAT(split.cost[CostLine::once], is_near(200));
}

TEST(Quote, BeginsTheQuantityOverTheYieldAndPaysForTheMeanPieces) {
  const std::string shop = R"(
machines: {a: {hourly_rate: 60}, b: {hourly_rate: 60, setup_time: 30}}
parts: {p: {material_cost: 2, routing: [{machines: a, time: 1, scrap: 20%}, {machines: b, time_per_load: 1}]}}
)";
  const Quote made = priced(shop, {100, 1});
  const QuotedQuantity& hundred = made.quantities.at(0);
  EXPECT_EQ(hundred.begun, 125);
  EXPECT_THAT(hundred.pricing.cost, is_near(125 + 30 + 100 + 250));
  // These are sums of the binomial distribution.
  EXPECT_NEAR(hundred.chance_enough, 0.5533, 1e-3);
  ASSERT_TRUE(hundred.safer);
  EXPECT_EQ(hundred.safer.value_or(SaferStart()).begun, 135);
  EXPECT_THAT(hundred.safer.value_or(SaferStart()).pricing.cost, is_near(135 + 30 + 108 + 270));
  // Two pieces are begun, and the whole changeover is paid for the 1.6 that are left.
  EXPECT_THAT(made.quantities.at(1).pricing.cost, is_near(2 + 30 + 1.6 + 4));
}

TEST(Quote, GivesTheLeastQuantityAtWhichAnotherRouteIsCheaper) {
  for (const std::vector<int>& quantities : {std::vector{2, 50}, {2}, {1000}, {7, 8}}) {
    const Quote made = priced(kThreeSides, quantities);
    ASSERT_EQ(made.break_evens.size(), 1);
    EXPECT_EQ(made.break_evens[0].quantity, 8);
    EXPECT_THAT(route_of(made, made.break_evens[0].from), ElementsAre("dmu"));
    EXPECT_THAT(route_of(made, made.break_evens[0].to), ElementsAre("vmc", "vmc", "vmc"));
    for (const QuotedQuantity& one : made.quantities)
      EXPECT_THAT(one.pricing.cost, is_near(std::min(120 + 30 * one.quantity, 225 + 15 * one.quantity)));
  }
}

TEST(Quote, FindsARouteThatIsTheCheapestOnlyBetweenTheAskedQuantities) {
  const Quote made = priced(R"(
machines: {manual: {hourly_rate: 60}, cnc: {hourly_rate: 60, setup_time: 100}, automatic: {hourly_rate: 60, setup_time: 500}}
parts: {p: {routing: {machines: {manual: 15, cnc: 5, automatic: 1}}}}
)",
                            {1, 1000});
  ASSERT_EQ(made.break_evens.size(), 2);
  EXPECT_EQ(made.break_evens[0].quantity, 11);
  EXPECT_THAT(route_of(made, made.break_evens[0].to), ElementsAre("cnc"));
  EXPECT_EQ(made.break_evens[1].quantity, 101);
}

TEST(Quote, GivesTheFirstTurnWherePartLoadsMakeTwoRoutesAlternate) {
  const Quote made = priced(R"(
machines: {torch: {hourly_rate: 60}, oven: {hourly_rate: 60, charge: {pieces: 10}}}
parts: {p: {routing: {machines: {torch: 10, oven: {time_per_load: 85}}}}}
)",
                            {200});
  ASSERT_FALSE(made.break_evens.empty());
  EXPECT_EQ(made.break_evens[0].quantity, 9);
  EXPECT_GT(made.break_evens[0].last_turn, 9);
  EXPECT_THAT(route_of(made, made.break_evens.back().to), ElementsAre("oven"));
}

TEST(Quote, KeepsToTheMachinesThatAreChosen) {
  EXPECT_THAT(priced(kThreeSides, {2}, {}, {.without = {"dmu"}}).quantities.at(0).pricing.cost, is_near(255));
  EXPECT_THAT(priced(kThreeSides, {50}, {}, {.only = {"dmu"}}).quantities.at(0).pricing.cost, is_near(1620));
  const Quote none = priced(kAnodized, {5}, {}, {.only = {"vmc"}});
  EXPECT_TRUE(none.quantities.empty());
  EXPECT_THAT(none.findings.at(0).message, HasSubstr("'op20' needs anodizer"));
  EXPECT_THAT(errors_in([] { priced(kThreeSides, {2}, {}, {.only = {"dmu,vnc"}}); }), HasSubstr("did you mean 'vmc'"));
}

TEST(Quote, LeavesOutAMachineThatHasNotArrivedUnlessThePartNeedsIt) {
  std::string shop = "start: 2027-01-04" + kThreeSides;
  shop.insert(shop.find("hourly_rate: 120"), "count: 0, count_from: {2027-09-01: 1}, ");
  const Variant base = variant_of(shop);
  const auto for_one_piece = [&](MachineChoice machines, std::optional<std::string> release = {}) {
    return quoted(base, {"p", {1}, {}, {}, std::move(machines), false, std::move(release)});
  };
  const Quote now = for_one_piece({});
  EXPECT_THAT(route_of(now, now.quantities.at(0).route), ElementsAre("vmc", "vmc", "vmc"));
  EXPECT_THAT(now.findings.at(0).message, HasSubstr("leaves out 'dmu'"));
  for (const Quote& made : {for_one_piece({}, "2027-09-01"), for_one_piece({.without = {"vmc"}})}) {
    EXPECT_THAT(route_of(made, made.quantities.at(0).route), ElementsAre("dmu"));
    EXPECT_TRUE(made.findings.empty());
  }
}

TEST(Quote, ComparesTheRouteThatTheShopPlansOn) {
  const Quote made = priced(R"(
machines: {dear: {hourly_rate: 90}, cheap: {hourly_rate: 60}}
parts: {p: {routing: {machines: [dear, cheap], planned_machine: dear, time: 1}}}
)",
                            {60});
  EXPECT_THAT(route_of(made, made.quantities.at(0).route), ElementsAre("cheap"));
  EXPECT_THAT(made.quantities.at(0).route_costs.at(made.usual_route.value_or(-1)), is_near(90));
}

TEST(Quote, WeighsAnAlternativesScrapAgainstItsLowerCost) {
  const Quote made = priced(R"(
machines: {m: {hourly_rate: 60}}
parts:
  p:
    one_of: [rough-and-ready, careful]
    operations:
      long: {machines: m, time: 100}
      rough-and-ready: {machines: m, time: 1, scrap: 50%, after: long}
      careful: {machines: m, time: 10, after: long}
)",
                            {10});
  EXPECT_THAT(made.quantities.at(0).pricing.cost, is_near(1100));
}

TEST(Quote, NamesWhatHasNoRate) {
  const Quote made = priced(R"(
crews: {ops: {}, idle: {}}
machines: {saw: {load_time: 1, crew: ops}, mill: {hourly_rate: 60, crew: idle}, plater: {count: unlimited}}
tools: {E12: {life: 60}, D8: {price: 5}}
parts: {p: {routing: [{machines: saw, time: 1}, {machines: mill, time: 1, tool_set: [E12, D8]}, {machines: plater, lead_days: 1}]}}
)",
                            {1});
  EXPECT_THAT(made.missing_rates,
              ElementsAre("the material", HasSubstr("hours of saw ("), HasSubstr("work of ops ("),
                          HasSubstr("op30 at plater"), HasSubstr("E12 (no `price`)"), HasSubstr("D8 (no `life`)")));
}

TEST(Quote, DatesTheLotThatItPricedAndBooksItsPlan) {
  const Variant base = variant_of(kThreeSides + "orders: {A: {part: p, quantity: 1}}");
  const QuotedQuantity fifty = quoted(base, {"p", {50}}).quantities.at(0);
  EXPECT_EQ(minutes(fifty.promise.value_or(Promise()).date), 3 * 75 + 50 * 15);
  Problems problems;
  const auto booked = run_variants({variant_with(base, fifty.booking)}, {}, problems).front();
  EXPECT_EQ(booked.plans.of(booked.shop(), OrderId(1)), fifty.plan.plan);
  EXPECT_THAT(own_cost(booked, OrderId(1)).mean.value_or(0), is_near(975));
}

/// Every key that takes time, but for those that bring chance or that describe the order.
KeySet keys_on_fixed_times() {
  KeySet keys;
  for (const auto& [kind, of_kind] : all_keys()) {
    for (const std::string_view name : of_kind.names) {
      if (kind != "order") keys.insert(fmt::format("{}.{}", kind, name));
    }
  }
  for (const char* key : {"step.scrap", "step.rework", "machine.failures"}) keys.erase(key);
  return keys;
}

int quoted_shops() {
  const char* wanted = std::getenv("SHOPTWIN_QUOTED_SHOPS");
  return wanted != nullptr ? std::stoi(wanted) : 100;
}

/// A shop without orders, in which everything has a rate.
Variant shop_to_quote_in(int seed, const KeySet& keys, const std::string& overlay) {
  const std::string yaml = std::regex_replace(one_order_shop(seed, keys, true), std::regex("(lead_days|lot_time):"),
                                              "price: 3, minimum_price: 40, $1:");
  const Variant shop = variant_with(variant_of(yaml), "orders: null\n" + overlay);
  return variant_with(shop, random_rates(shop.scenario->shop, seed));
}

/// Quotes some quantity, books it, and gives the quote with what the order cost in a run.
std::pair<Quote, CostLines> quote_and_run(const Variant& shop, int seed) {
  Quote made = quoted(shop, {"p", {1 + seed * 7 % 23}, {}, {}, {}, false});
  if (made.quantities.empty()) return {};
  Problems problems;
  const auto booked = run_variants({variant_with(shop, made.quantities[0].booking)}, {}, problems).front();
  return {made, booked.has_results() ? own_cost_lines(booked, OrderId(0)).value_or(CostLines()) : CostLines()};
}

TEST(Quote, EqualsTheCostOfItsOrderAloneUnderEveryRule) {
  const std::string second_shift =
      "calendars: {late: {shifts: {days: mon-fri, from: '14:00', to: '22:00'}}}\n"
      "crews: {late: {calendar: late, count: 2}}\nmachines: {a: {crew: [people, late]}, cmm: {calendar: days}}\n";
  int compared = 0;
  for (int seed = 0; seed < quoted_shops() && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const auto [made, in_run] =
        quote_and_run(shop_to_quote_in(seed, keys_on_fixed_times(), seed % 3 == 0 ? second_shift : ""), seed);
    if (made.quantities.empty()) continue;
    EXPECT_THAT(made.quantities[0].cost.lines, testing::Pointwise(testing::DoubleNear(1e-5), in_run));
    ++compared;
  }
  EXPECT_GT(compared, quoted_shops() * 9 / 10);
}

// The planner works the same cost out from mean times, and shares no code with the simulation but the prices.
TEST(Quote, EqualsThePlannersMoneyWhereThatKnowsEveryRule) {
  KeySet keys = keys_on_fixed_times();
  for (const char* key :
       {"crew.calendar", "machine.calendar", "machine.at_close", "machine.maintenance", "step.lead_days",
        "tool.replace_time", "step.send_ahead", "step.crew", "step.setup_crew", "machine.setup_crew"})
    keys.erase(key);
  int compared = 0;
  for (int seed = 0; seed < quoted_shops() && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const auto [made, in_run] = quote_and_run(shop_to_quote_in(seed, keys, "crews: {people: {count: 9}}"), seed);
    if (made.quantities.empty()) continue;
    const QuotedQuantity& one = made.quantities[0];
    // Mean times are rounded to the millisecond for each step.
    EXPECT_NEAR(measure(made.product(), made.shop(), made.goal(one), one.plan.plan).cost,
                std::accumulate(in_run.begin(), in_run.end(), 0.0), 0.01);
    ++compared;
  }
  EXPECT_GT(compared, quoted_shops() * 9 / 10);
}

}  // namespace
}  // namespace shoptwin
