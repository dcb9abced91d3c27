// Keys that are well formed, but that the rest of the scenario leaves with nothing to do.
#include <algorithm>

#include "scenarios/input/reading.hpp"

namespace shoptwin {
namespace {

/// Only cuts wear a tool, not a `lot_time`.
void check_tool_lives(const Reading& reading) {
  enum class Use : char { none, without_cuts, cuts };
  Table<ToolId, Use> uses(reading.shop.tools.size());
  for (const Product& part : reading.shop.parts) {
    for (const Operation& operation : part.operations) {
      const bool only_lot_time = std::ranges::all_of(
          operation.machines, [](const MachineOption& on) { return on.time == kNoTime && on.lot_time > kNoTime; });
      for (const ToolId tool : operation.tools)
        uses[tool] = std::max(uses[tool], only_lot_time ? Use::without_cuts : Use::cuts);
    }
  }
  const std::vector<Value> tools = reading.root["tools"].entries();
  for (const ToolId id : uses.ids()) {
    if (uses[id] == Use::without_cuts)
      tools[id.index()]["life"].warn_of_no_effect(
          fmt::format("on {}, because only `time` wears a tool, and its operations have just a `lot_time`",
                      reading.shop.tools[id].name));
  }
}

void check_due_dates(const Reading& reading) {
  const Shop& shop = reading.shop;
  const bool any_due =
      std::ranges::any_of(shop.orders, [](const Order& order) { return order.due != kNever; }) ||
      std::ranges::any_of(shop.arrivals, [](const Arrivals& stream) { return stream.due_after.has_value(); });
  if (any_due || (shop.orders.empty() && shop.arrivals.empty())) return;
  const DispatchRule rule = reading.scenario.dispatching.rule;
  if (rule == DispatchRule::edd || rule == DispatchRule::critical_ratio)
    reading.root["simulation"]["dispatch"].warn_of_no_effect("while no order has a due date; add those");
  reading.root["release_checks"]["on_time"].warn_of_no_effect("while no order has a due date; add those");
}

}  // namespace

void warn_of_idle_keys(const Reading& reading) {
  check_tool_lives(reading);
  check_due_dates(reading);
}

}  // namespace shoptwin
