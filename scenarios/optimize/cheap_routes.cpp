#include "scenarios/optimize/cheap_routes.hpp"

#include <map>

#include "planner/core/sorting.hpp"
#include "planner/model/own_cost.hpp"

namespace shoptwin {

std::vector<CheaperRoute> cheaper_routes(const Problem& problem, const Candidate& candidate, const PlanPool& pool) {
  std::map<std::pair<const Plan*, int>, double> known;
  std::vector<CheaperRoute> routes;
  for (const OrderId id : problem.free_orders) {
    if (!problem.may_exchange(id)) continue;
    const Order& order = problem.shop.orders[id];
    const auto cost_of = [&](const Plan& plan) {
      const auto [entry, is_new] = known.try_emplace({&plan, order.lot_size});
      const Goal goal{Objective::money, {}, 1.0 * order.lot_size, {}};
      if (is_new) entry->second = measure(problem.shop.parts[order.part], problem.shop, goal, plan).cost;
      return entry->second;
    };
    const Plan& cheapest = *std::ranges::min_element(pool.at(order.part), {}, cost_of);
    const double saving = order.lots() * (cost_of(problem.plan_in(candidate, id)) - cost_of(cheapest));
    if (saving > 0) routes.push_back({id, &cheapest, saving});
  }
  sort_stably(routes, std::greater(), &CheaperRoute::saving);
  return routes;
}

Candidate on_routes(const Problem& problem, const Candidate& candidate, std::span<const CheaperRoute> routes) {
  Candidate changed = problem.by_rule;
  changed.rule = candidate.rule;
  changed.orders = candidate.orders;
  changed.arrivals = candidate.arrivals;
  for (const CheaperRoute& route : routes) {
    changed.orders[route.order] = *route.plan;
    if (*route.plan == problem.baseline.plans.of(problem.shop, route.order)) changed.orders.erase(route.order);
  }
  return changed;
}

double paid_to_suppliers(const Shop& shop, const Schedule& schedule) {
  OwnCost paid;
  const auto add = [&](const Order& order, const Route& route, double times) {
    OwnCost for_lot;
    for (const SetupSheet& sheet : route.sheets) {
      for (const Purchase& purchase : sheet.purchases)
        for_lot.add_purchase(purchase.price, 1.0 * order.pieces() / order.lots());
    }
    paid.add(for_lot, times * order.lots());
  };
  for (const OrderId id : shop.orders.ids()) add(shop.orders[id], *schedule.routes[id], 1);
  for (const Arrivals& stream : shop.arrivals) {
    for (const auto& [part, share] : stream.parts)
      add(stream.pattern, *schedule.arrival_routes[part], share * shop.expected_orders(stream));
  }
  return paid.total();
}

}  // namespace shoptwin
