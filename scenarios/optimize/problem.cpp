#include "scenarios/optimize/problem.hpp"

#include <algorithm>

namespace shoptwin {
namespace {

constexpr int kAllSetups = 1 << 30;

}  // namespace

// The setups of a routing stand alone; in any other plan, to settle one is to settle all.
void Problem::settle(OrderId id, int from, int to) {
  settled[id].resize(baseline.plans.of(shop, id).size(), !shop.parts[shop.orders[id].part].routed);
  std::fill(settled[id].begin() + from, settled[id].begin() + std::min(to, count_of(settled[id])), true);
}

bool Problem::has_choice(PartId part) const {
  const auto several = [](const Operation& step) { return step.machines.size() > 1 || step.tools.size() > 1; };
  const std::optional<GivenPlan>& given = scenario.plans[part];
  return (!given || given->is_advised) &&
         (!shop.parts[part].routed || std::ranges::any_of(shop.parts[part].operations, several));
}

Problem::Problem(const Run& run, const Brief& brief)
    : Brief(brief),
      baseline(run),
      scenario(run.scenario()),
      shop(run.shop()),
      settled(shop.orders.size()),
      free_orders_of(shop.parts.size()),
      has_advice(scenario.document.root().find("advice") != nullptr),
      keeps_tools(std::ranges::any_of(shop.machines, &MachineGroup::keeps_tools)) {
  shop.warmup = kNoTime;
  const Dispatching& given = scenario.dispatching;
  by_rule = unchanged = {{}, {}, given.rule, given.sequence, given.preference, given.dates};
  by_rule.dates.clear();
  if (scenario.lists_are_advised) by_rule.preference.clear();
  const Node* simulation = scenario.document.root().find("simulation");
  if (simulation == nullptr || simulation->find("sequence") == nullptr) by_rule.sequence.clear();

  for (const std::vector<OrderSetup>& turns : by_rule.sequence) {
    for (const OrderSetup& turn : turns) settle(turn.order, turn.setup, turn.setup + 1);
  }
  for (const OrderSetup& turn : by_rule.preference) settle(turn.order, turn.setup, turn.setup + 1);
  for (const OrderId id : shop.orders.ids()) {
    const Order& order = shop.orders[id];
    const auto own = scenario.order_plans.find(id);
    if ((own != scenario.order_plans.end() && !own->second.is_advised) || !has_choice(order.part))
      settle(id, 0, kAllSetups);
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
  may_prefer = !shop.orders.empty() && by_rule.preference.empty();
  may_sequence = may_prefer && by_rule.sequence.empty() && !scenario.has_chance && shop.arrivals.empty() &&
                 shop.horizon == kNever && std::ranges::none_of(shop.orders, other_priority);
}

}  // namespace shoptwin
