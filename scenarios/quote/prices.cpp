#include "scenarios/quote/prices.hpp"

#include <algorithm>

#include "planner/model/lot_cost.hpp"
#include "planner/model/plan_rules.hpp"
#include "planner/search/cheap_plans.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/experiment/order_costs.hpp"
#include "scenarios/experiment/shortage.hpp"
#include "scenarios/quote/route_search.hpp"

namespace shoptwin {
namespace {

/// Routes are compared up to so many times the largest quantity, since a change just beyond it is worth knowing.
constexpr int kComparedBeyond = 10;
constexpr std::size_t kRoutesShownForAQuantity = 3;

/// The scenario's own plan for the part, or else its steps on their planned machines. None if it says nothing.
std::optional<Plan> usual_plan(const Quote& quote) {
  const Product& part = quote.product();
  if (const std::optional<GivenPlan>& given = quote.scenario->plans[quote.part])
    return check_plan(part, quote.shop(), given->plan).empty() ? std::optional(given->plan) : std::nullopt;
  if (!part.routed || std::ranges::none_of(part.operations, [](const Operation& step) { return bool{step.planned}; }))
    return std::nullopt;
  const Planned planned = plan_part(part, quote.shop(), quote.scenario->goal(quote.part), {});
  return planned.status == Planned::Status::planned ? std::optional(planned.plan) : std::nullopt;
}

OwnCost with_one_time_cost(const Product& part, std::span<const OwnCost> setup_costs) {
  OwnCost sum;
  for (const OwnCost& cost : setup_costs) sum.add(cost);
  sum[CostLine::once] = part.one_time_cost;
  return sum;
}

void add_chance_of_enough(const Quote& quote, RouteCosts& costs, QuotedQuantity& one) {
  const double yield = yield_of(quote.product(), one.plan.plan);
  one.chance_enough = chance_of_enough(one.begun, yield, one.quantity);
  const std::optional<int> enough = pieces_to_begin(*quote.scenario, yield, one.quantity);
  if (!enough || *enough <= one.begun) return;
  const OwnCost cost = with_one_time_cost(quote.product(), costs.setup_costs(one.plan.plan, *enough));
  one.safer = {*enough, chance_of_enough(*enough, yield, one.quantity), Pricing::of(cost, quote.scenario->quoting)};
}

/// Its route still has the number that `costs` gives it.
QuotedQuantity priced(const Quote& quote, RouteCosts& costs, int quantity, const Planned& search) {
  QuotedQuantity one;
  one.quantity = quantity;
  one.route = costs.ranked(quantity, Costing::simulated).front();
  const Plan& plan = costs.plan_for(one.route, quantity);
  one.begun = costs.pieces_to_begin(plan, quantity);
  one.lot_size = costs.lot_size_for(one.begun);
  const Proof proof = prove(quote.product(), quote.shop(), quote.goal(one), plan, search.lower_bound);
  one.plan = {plan,
              std::string(kAlgorithmNames[static_cast<std::size_t>(Algorithm::iwd)]),
              proof.lower_bound,
              proof.optimal,
              {}};
  one.setup_costs = costs.setup_costs(plan, one.begun);
  one.cost = with_one_time_cost(quote.product(), one.setup_costs);
  one.pricing = Pricing::of(one.cost, quote.scenario->quoting);
  add_chance_of_enough(quote, costs, one);
  return one;
}

/// Picks the routes that are shown, and gives every mention of a route its number among those.
void compare_routes(Quote& quote, RouteCosts& costs) {
  std::vector<int> shown;
  const auto show = [&](int route) {
    if (!contains(shown, route)) shown.push_back(route);
    return static_cast<int>(std::ranges::find(shown, route) - shown.begin());
  };
  for (QuotedQuantity& one : quote.quantities) one.route = show(one.route);
  for (BreakEven& change : quote.break_evens) {
    change.from = show(change.from);
    change.to = show(change.to);
  }
  if (quote.usual_route) quote.usual_route = show(*quote.usual_route);
  for (const QuotedQuantity& one : quote.quantities) {
    const std::vector<int> best = costs.ranked(one.quantity, Costing::simulated);
    for (const int route : std::span(best).first(std::min(best.size(), kRoutesShownForAQuantity))) {
      // The same machines in another order say nothing new.
      const auto has_its_machines = [&](int other) {
        return std::ranges::is_permutation(machines_of(costs.any_plan(other)), machines_of(costs.any_plan(route)));
      };
      if (std::ranges::none_of(shown, has_its_machines)) show(route);
    }
  }
  for (const int route : shown) {
    quote.routes.push_back(machines_of(costs.any_plan(route)));
    for (QuotedQuantity& one : quote.quantities)
      one.route_costs.push_back(costs.cost(route, one.quantity, Costing::simulated) + quote.product().one_time_cost);
  }
}

}  // namespace

Pricing Pricing::of(const OwnCost& cost, const Quoting& quoting) {
  Pricing pricing{cost.total(), quoting.material_markup * cost[CostLine::material] +
                                    quoting.outside_markup * cost[CostLine::outside]};
  pricing.margin = pricing.price() * quoting.margin / (1 - quoting.margin);
  pricing.to_minimum = std::max(0.0, quoting.minimum_price - pricing.price());
  return pricing;
}

void add_prices(Quote& quote, const QuoteEnquiry& enquiry, const Execution& execution) {
  const Product& part = quote.product();
  const auto refuse = [&](const std::string& why, const char* code) {
    quote.findings.emplace_back(Severity::error, quote.scenario->part_origins[quote.part],
                                fmt::format("part {} {}", part.name, why), code);
  };
  const int largest = std::ranges::max(enquiry.quantities);
  if (best_yield(part) < kLeastYield || largest / best_yield(part) > limits::kQuantity)
    return refuse("loses too many pieces to scrap for this quantity to be made; check its steps' `scrap`", "scrap");

  RouteCosts costs(quote.shop(), quote.part, enquiry.lot_size);
  quote.compared_up_to = std::min(kComparedBeyond * largest, limits::kQuantity);
  const std::vector<Planned> searches =
      search_routes(*quote.scenario, quote.part, enquiry.quantities, quote.compared_up_to, costs, execution);
  if (costs.routes() == 0) return refuse("has no valid plan: " + searches.front().obstacle, "no-plan");
  if (const std::optional<Plan> usual = usual_plan(quote)) quote.usual_route = costs.add(*usual);

  Plan all_setups;
  for (std::size_t place = 0; place < searches.size(); ++place) {
    const QuotedQuantity& one =
        quote.quantities.emplace_back(priced(quote, costs, enquiry.quantities[place], searches[place]));
    all_setups.insert(all_setups.end(), one.plan.plan.begin(), one.plan.plan.end());
  }
  quote.missing_rates = missing_rates(quote.shop(), part, all_setups);
  quote.break_evens = break_evens(costs, enquiry.quantities, quote.compared_up_to);
  compare_routes(quote, costs);
}

}  // namespace shoptwin
