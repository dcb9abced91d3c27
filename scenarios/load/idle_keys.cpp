// Keys that are well formed, but that the rest of the scenario leaves with nothing to do.
#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/load/reading.hpp"

namespace shoptwin {
namespace {

/// Only cuts wear a tool, not a `lot_time`.
void check_tool_lives(const Reading& reading) {
  enum class Use : char { none, without_cuts, cuts };
  Table<ToolId, Use> uses(reading.shop.tools.size());
  for (const Product& part : reading.shop.parts) {
    for (const Operation& operation : part.operations) {
      const bool only_lot_time =
          !operation.runs_program() && std::ranges::all_of(operation.machines, [](const MachineOption& on) {
            return on.wear == kNoTime && on.lot_time + on.time_per_load > kNoTime;
          });
      const auto note = [&](ToolId tool) {
        uses[tool] = std::max(uses[tool], only_lot_time ? Use::without_cuts : Use::cuts);
      };
      std::ranges::for_each(operation.tools, note);
      operation.for_each_tool({}, note);
    }
  }
  const std::vector<Value> tools = reading.root["tools"].entries();
  for (const ToolId id : uses.ids()) {
    if (uses[id] == Use::without_cuts)
      tools[id.index()]["life"].warn_of_no_effect(fmt::format(
          "on {}, because only `time` wears a tool, and its operations have just a `lot_time` or `time_per_load`",
          reading.shop.tools[id].name));
  }
}

void check_due_dates(const Reading& reading) {
  const Shop& shop = reading.shop;
  const bool any_due =
      std::ranges::any_of(shop.orders, [](const Order& order) { return order.due != kNever || order.rank_date; }) ||
      std::ranges::any_of(shop.arrivals, [](const Arrivals& stream) { return stream.due_after.has_value(); });
  if (any_due || (shop.orders.empty() && shop.arrivals.empty())) return;
  if (goes_by_dates(reading.scenario.dispatching.rule) && !reading.root["advice"])
    reading.root["simulation"]["dispatch"].warn_of_no_effect(kWhileNoDueDate);
  reading.root["release_checks"]["on_time"].warn_of_no_effect(kWhileNoDueDate);
}

void check_rank_dates(const Reading& reading) {
  const auto has_one = [](const Order& order) { return order.rank_date.has_value(); };
  if (goes_by_dates(reading.scenario.dispatching.rule) || std::ranges::none_of(reading.shop.orders, has_one)) return;
  for (const Value& order : reading.root["orders"].entries())
    order["rank_date"].warn_of_no_effect("under a dispatch rule that does not go by dates");
}

void check_premiums(const Reading& reading) {
  CalendarId id = kAlwaysOpen;
  for (const Value& calendar : reading.root["calendars"].entries()) {
    id = CalendarId(id.index() + 1);
    const auto is_paid = [&](const Crew& crew) { return crew.shifts == id && crew.hourly_rate > 0; };
    if (std::ranges::any_of(reading.shop.crews, is_paid)) continue;
    for (const Value& period : calendar["extra"].items())
      period["premium"].warn_of_no_effect("while no crew on this calendar has an `hourly_rate`; add one");
  }
}

void check_moves(const Reading& reading) {
  bool any_own = false;
  for (const Product& part : reading.shop.parts) {
    // No move follows the last step of a routing, or of `last`.
    const bool ends_with_step = !part.operations.empty() && part.is_step(OperationId(part.operations.size() - 1));
    for (std::size_t step = 0; step + (ends_with_step ? 1 : 0) < part.operations.size(); ++step) {
      if (!part.operations[OperationId(step)].move_time) return;
      any_own = true;
    }
  }
  if (any_own)
    reading.root["simulation"]["move_time"].warn_of_no_effect(
        "while every step has its own `move_time`, even if that is 0; remove it");
}

void check_waits(const Reading& reading) {
  using std::ranges::any_of;
  const auto waits_at_random = [](const Product& part) {
    return any_of(part.operations, [](const Operation& operation) { return operation.wait_time.random(); });
  };
  if (!any_of(reading.shop.parts, waits_at_random))
    reading.root["simulation"]["wait_correlation"].warn_of_no_effect("while no `wait_time` is random; remove it");
}

void check_suppliers(const Reading& reading) {
  enum class Use : char { none, lead_days, times };
  const Shop& shop = reading.shop;
  Table<GroupId, Use> uses(shop.machines.size());
  for (const Product& part : shop.parts) {
    for (const OperationId id : part.operations.ids()) {
      for (const MachineOption& on : part.operations[id].machines)
        uses[on.machine] =
            std::max(uses[on.machine], part.times(id, on.machine).lead_days > 0 ? Use::lead_days : Use::times);
    }
  }
  const std::vector<Value> groups = reading.root["machines"].entries();
  for (const GroupId id : uses.ids()) {
    if (uses[id] != Use::lead_days) continue;
    const std::string why = fmt::format("on the lead days of {}, which go by the calendar", shop.machines[id].name);
    if (shop.machines[id].efficiency != 1) groups[id.index()]["efficiency"].warn_of_no_effect(why);
    groups[id.index()]["failures"].warn_of_no_effect(why);
  }
}

void check_pallets(const Reading& reading) {
  const Shop& shop = reading.shop;
  if (std::ranges::any_of(shop.fixtures, [](const Fixture& fixture) { return !fixture.load_time.always_zero(); }))
    return;
  const std::vector<Value> groups = reading.root["machines"].entries();
  for (const GroupId id : shop.machines.ids()) {
    if (shop.machines[id].pallets > 1 && shop.machines[id].load_time.always_zero())
      groups[id.index()]["pallets"].warn_of_no_effect("on the times while loading takes no time; add a `load_time`");
  }
}

void check_faces(const Reading& reading) {
  if (std::ranges::any_of(reading.shop.machines, [](const MachineGroup& group) { return group.pool > 0; })) return;
  const std::vector<Value> fixtures = reading.root["fixtures"].entries();
  for (const FixtureId id : reading.shop.fixtures.ids()) {
    if (reading.shop.fixtures[id].faces > 1)
      fixtures[id.index()]["faces"].warn_of_no_effect(
          "while no machine has a `pool`; for several pieces of one lot, use `pieces_per_load`");
  }
}

/// The planning objective `cost` counts operations and changes, where users expect it to count hours.
void check_cost_objective(const Reading& reading) {
  const Scenario& scenario = reading.scenario;
  if (scenario.objective != Objective::cost) return;
  std::vector<std::string> unpriced_parts;
  std::vector<std::string> machines_by_the_hour;
  for (const Product& part : reading.shop.parts) {
    if (has_nothing_to_count(part, scenario.shop, {scenario.objective, scenario.costs, 1, {}}))
      unpriced_parts.push_back(part.name);
  }
  for (const MachineGroup& group : reading.shop.machines) {
    if (group.hourly_rate > 0 && group.cost_per_operation == 0) machines_by_the_hour.push_back(group.name);
  }
  constexpr std::size_t kMostNamed = 4;
  const Origin origin = scenario.origin_of({"planning", "objective"});
  if (!unpriced_parts.empty()) {
    reading.problems().warning(
        origin,
        "the objective `cost` counts only `cost_per_operation` and planning.costs, not `hourly_rate`, "
        "so every plan of {} costs 0. The planner takes the one with the cheapest machine hours, "
        "and then the fewest setups; for the least cost by hourly rates, use the objective `money`",
        printable(listed(unpriced_parts, "and", kMostNamed)));
  } else if (!machines_by_the_hour.empty()) {
    reading.problems().warning(origin,
                               "the objective `cost` does not count `hourly_rate`, so it takes work on {} to be free; "
                               "give each a `cost_per_operation`, or use the objective `money`",
                               printable(listed(machines_by_the_hour, "and", kMostNamed)));
  }
}

/// Under the planning objective `money`, a machine without a rate draws all the work that it can do.
void check_money_objective(const Reading& reading) {
  if (reading.scenario.objective != Objective::money) return;
  std::vector<std::string> free_machines;
  for (const Product& part : reading.shop.parts) {
    for (const Operation& operation : part.operations) {
      for (const MachineOption& on : operation.machines) {
        const MachineGroup& group = reading.shop.machines[on.machine];
        const bool is_free = group.hourly_rate + group.overhead_rate == 0 && !on.given.price.is_given();
        if (is_free && operation.machines.size() > 1 && !contains(free_machines, group.name))
          free_machines.push_back(group.name);
      }
    }
  }
  if (free_machines.empty()) return;
  reading.problems().warning(reading.scenario.origin_of({"planning", "objective"}),
                             "the objective `money` takes the hours of {} to be free, and so prefers to plan there; "
                             "give each an `hourly_rate`",
                             printable(listed(free_machines)));
}

}  // namespace

void warn_of_idle_keys(const Reading& reading) {
  check_tool_lives(reading);
  check_due_dates(reading);
  check_rank_dates(reading);
  check_premiums(reading);
  check_moves(reading);
  check_waits(reading);
  check_suppliers(reading);
  check_pallets(reading);
  check_faces(reading);
  check_cost_objective(reading);
  check_money_objective(reading);
}

}  // namespace shoptwin
