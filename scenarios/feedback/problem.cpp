#include "scenarios/feedback/problem.hpp"

#include <algorithm>

namespace shoptwin {
namespace {

bool plain_shop(const Shop& shop) {
  const auto plain_group = [](const MachineGroup& group) {
    return group.count == 1 && !group.unlimited && group.calendar == kAlwaysOpen && group.crew.empty() &&
           group.setup_crew.empty() && !group.failures && group.maintenance.empty() && group.changeovers.empty() &&
           !group.charge && !group.first_piece;
  };
  const auto sends_tubs = [](const Product& part) {
    return std::ranges::any_of(part.operations, [](const Operation& step) { return step.send_ahead.has_value(); });
  };
  return std::ranges::none_of(shop.parts, sends_tubs) && shop.fixtures.empty() && shop.horizon == kNever &&
         std::ranges::all_of(shop.machines, plain_group) &&
         std::ranges::none_of(shop.tools, [](const Tool& tool) { return tool.count.has_value(); }) &&
         std::ranges::all_of(shop.orders, [](const Order& order) {
           return order.lots() == 1 && order.setups_begun() == order.at_setup && order.after.empty() && !order.remake;
         });
}

}  // namespace

Problem::Problem(const Run& run, ShopObjective aim, bool with_feedback)
    : baseline(run),
      scenario(run.scenario()),
      shop(run.shop()),
      objective(aim),
      feedback(with_feedback),
      settled(shop.orders.size()),
      free_orders_of(shop.parts.size()) {
  // The setups of a routing stand alone; in any other plan, to settle one is to settle all.
  const auto settle = [&](OrderId id, int from, int to) {
    settled[id].resize(run.plans.of(shop, id).size(), !shop.parts[shop.orders[id].part].routed);
    std::fill(settled[id].begin() + from, settled[id].begin() + std::min(to, count_of(settled[id])), true);
  };
  const Dispatching& given = scenario.dispatching;
  bool sequenced = false;
  for (const std::vector<Turn>& turns : given.sequence) {
    for (const Turn& turn : turns) settle(turn.order, turn.setup, turn.setup + 1);
    sequenced = sequenced || !turns.empty();
  }
  for (const Turn& turn : given.preference) settle(turn.order, 0, 0);
  const auto has_choice = [&](PartId part) {
    const auto several = [](const Operation& step) { return step.machines.size() > 1 || step.tools.size() > 1; };
    return !scenario.plans[part] &&
           (!shop.parts[part].routed || std::ranges::any_of(shop.parts[part].operations, several));
  };
  for (const OrderId id : shop.orders.ids()) {
    const Order& order = shop.orders[id];
    if (scenario.order_plans.contains(id) || !has_choice(order.part)) settle(id, 0, 1 << 30);
    if (order.setups_begun() > 0) settle(id, 0, std::max(order.setups_begun(), order.at_setup + 1));
    if (!settled[id].empty() && !contains(settled[id], false)) continue;
    free_orders.push_back(id);
    free_orders_of[order.part].push_back(id);
  }
  for (const Arrivals& stream : shop.arrivals) {
    for (const auto& [part, share] : stream.parts) {
      if (has_choice(part) && !contains(free_arrivals, part)) free_arrivals.push_back(part);
    }
  }
  for (const PartId part : shop.parts.ids()) {
    if (!free_orders_of[part].empty() || contains(free_arrivals, part)) free_parts.push_back(part);
  }
  const auto other_priority = [&](const Order& order) { return order.priority != shop.orders.front().priority; };
  may_prefer = !shop.orders.empty() && given.preference.empty();
  may_sequence = may_prefer && !sequenced && !scenario.has_chance && shop.arrivals.empty() && shop.horizon == kNever &&
                 std::ranges::none_of(shop.orders, other_priority);
  // The tabu search plans each lot on the group that it went to, so with alternates every order must be free to change.
  const auto may_be_pinned = [&](OrderId id) {
    const Order& order = shop.orders[id];
    return shop.parts[order.part].routed && !scenario.plans[order.part] && !scenario.order_plans.contains(id) &&
           order.setups_begun() == 0;
  };
  is_plain = may_sequence && plain_shop(shop);
  for (const OrderId id : shop.orders.ids()) is_plain = is_plain && (!shop.alternates_free || may_be_pinned(id));
}

}  // namespace shoptwin
