#include "scenarios/load/advice.hpp"

#include "scenarios/document/overlay.hpp"
#include "scenarios/load/plan_writer.hpp"

namespace shoptwin {
namespace {

Node advised_order_node(const Shop& shop, const Advice& advice, OrderId id, int setups) {
  const Order& order = shop.orders[id];
  std::vector<Node> keys{Node::of(shop.parts[order.part].name).as("part")};
  if (order.due != kNever) keys.push_back(instant_node(shop.clock, order.due).as("due"));
  keys.push_back(Node::of(fmt::format("{:.0f}", pieces_to_do(order, setups))).as("to_do"));
  if (const auto own = advice.of_orders.find(id); own != advice.of_orders.end())
    keys.push_back(plan_node(shop, order.part, own->second).as("plan"));
  if (const auto& all = advice.dispatching.dates; !all.empty() && !all[id].empty()) {
    std::vector<Node> dates;
    for (const Instant date : all[id]) dates.push_back(instant_node(shop.clock, date));
    keys.push_back(Node::list(std::move(dates)).as("dates"));
  }
  return Node::map(std::move(keys)).as(order.name);
}

}  // namespace

double pieces_to_do(const Order& order, int setups) {
  double left = 0;
  for (int setup = 0; setup < setups; ++setup) left += order.pieces() - order.done(setup);
  return left;
}

Node advice_overlay(const Shop& shop, const Advice& advice, const Table<OrderId, int>& setups) {
  const Dispatching& dispatching = advice.dispatching;
  std::vector<Node> keys{instant_node(shop.clock, kNoTime).as("made_at")};
  const auto add_map = [&](const char* key, std::vector<Node>& entries) {
    if (!entries.empty()) keys.push_back(Node::map(std::exchange(entries, {})).as(key));
  };
  std::vector<Node> entries;
  for (const auto& [part, plan] : advice.of_parts)
    entries.push_back(plan_node(shop, part, plan).as(shop.parts[part].name));
  add_map("plans", entries);
  // An entry with nothing to advise only serves to count what has changed, which is not worth a file past the limit.
  constexpr std::size_t kMostIdleEntries = 20'000;
  for (const OrderId id : shop.orders.ids()) {
    if (shop.orders.size() <= kMostIdleEntries || !dispatching.dates.empty() || advice.of_orders.contains(id))
      entries.push_back(advised_order_node(shop, advice, id, setups[id]));
  }
  add_map("orders", entries);
  for (const GroupId id : dispatching.sequence.ids()) {
    if (!dispatching.sequence[id].empty())
      entries.push_back(turns_node(shop, dispatching.sequence[id]).as(shop.machines[id].name));
  }
  add_map("sequence", entries);
  if (!dispatching.preference.empty()) keys.push_back(turns_node(shop, dispatching.preference).as("preference"));
  Node rule = Node::of(std::string(kDispatchNames[static_cast<std::size_t>(dispatching.rule)])).as("dispatch");
  return Node::map({Node::map({std::move(rule)}).as("simulation"), Node::map(std::move(keys)).as("advice")});
}

Node as_advice(const Node& overlay) {
  if (overlay.find("advice") != nullptr) return overlay;
  std::vector<Node> advice;
  std::vector<Node> rest;
  for (const Node& section : overlay.entries()) {
    if (section.key == "plans" || section.key == "orders") {
      advice.push_back(section);
    } else if (section.key == "simulation") {
      rest.push_back(section.without({"sequence", "preference"}));
      for (const char* list : {"sequence", "preference"}) {
        if (const Node* found = section.find(list)) advice.push_back(*found);
      }
    } else {
      rest.push_back(section);
    }
  }
  rest.push_back(Node::of(Node::Kind::map, std::move(advice), overlay.origin).as("advice"));
  return overlay.with_entries(std::move(rest));
}

}  // namespace shoptwin
