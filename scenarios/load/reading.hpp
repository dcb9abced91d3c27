#pragma once

#include <set>

#include "scenarios/document/value.hpp"
#include "scenarios/load/scenario.hpp"

namespace shoptwin {

/// The names within one part.
struct PartNames {
  Names operations;
  Names clampings;
  Names directions;
  std::map<int, OperationId> numbers{};  ///< Of a routing's steps, where they have any.
};

/// A scenario while it is being read. Each section is read after those that it names things from.
struct Reading {
  Scenario& scenario;
  Shop& shop;
  Value root;
  Names calendars{"calendar", "`calendars`"};
  Names crews{"crew", "`crews`"};
  Names machines{"machine", "`machines`"};
  Names fixtures{"fixture", "`fixtures`"};
  Names tools{"tool", "`tools`"};
  Names families{"part family", "a part's `family`"};
  Names parts{"part", "`parts`"};
  Names orders{"order", "`orders`"};
  std::deque<PartNames> part_names{};
  Table<CalendarId, std::vector<Premium>> premiums{1};
  bool remake_all = false;
  std::unordered_map<std::string_view, const Node*> advised_orders{};
  std::set<std::pair<std::string_view, GroupId>> warned{};  ///< Of which key on which group; once is enough.

  std::vector<Origin> unconfirmed_tools{};  ///< The lists of several `tools` in steps without `any_tool`.

  Problems& problems() const { return root.problems(); }
  /// Whether the name is that of a forecast order while the forecast is left out, as it is for `validate`.
  bool is_left_out_forecast(const std::string& order) const {
    return !root["demand"] && is_forecast_order_name(order) && !orders.has(order);
  }
};

inline constexpr double kMostMoney = 1e12;
/// Zero where absent.
inline double read_money(const Value& value) { return value.number(0, kMostMoney).value_or(0); }

/// What a text names. A cell of a table may list several.
template <class Key>
std::vector<Key> ids_in(const std::string& text, const Origin& origin, const Names& names, Problems& problems) {
  std::vector<Key> ids;
  for (const std::string& name : text.empty() ? std::vector<std::string>() : names.split(text)) {
    if (const auto number = names.find(name, origin, problems)) ids.emplace_back(*number);
  }
  return ids;
}

/// `start`, `timezone` and `calendars`.
void read_calendars(Reading& reading);
/// A `from` and a `to`, of which a date alone is that day's end.
Period read_period(const Value& period, const WallClock& clock);
/// A date, of which one without a time is that day's beginning.
std::optional<LocalTime> read_local_time(const Value& value);
/// The most machines or people that there ever are, and how many of those are absent when.
struct ChangingCount {
  int most = 1;
  Absences absences;
};
/// The `count` and `count_from` of a machine group or a crew.
ChangingCount read_count(const Value& entry, const WallClock& clock);
/// `crews`, `machines`, `fixtures` and `tools`.
void read_resources(Reading& reading);
/// The machines' `tool_load_time`, `loaded` and `resident`, once the tools have names.
void read_magazines(Reading& reading);
/// A step's `tools`, `tool_set` or `program`. It must come before `read_work`.
void read_tools(Reading& reading, const Value& step, Operation& operation);
/// The file and the tools of a step's `program`, which has been expanded to its tools and times by now.
void read_program(const Reading& reading, const Value& step, Operation& operation);
/// The time of each of that program's tools on one of the step's machines.
std::vector<RandomDuration> read_program_times(const Reading& reading, const Value& step, GroupId machine);
/// A step's `crew`, `setup_crew`, `people` and `prepare_time`. It must come after `read_work`.
void read_skills(const Reading& reading, const Value& step, Operation& operation);
/// The machines' `charge`, `pallets`, `pool`, `at_close` and `first_piece`, once all of them have names.
void read_machine_rules(Reading& reading);
/// A step's `machines` with their times, and what happens to a lot in and after it. `quantity` is that of the order
/// whose own routing it is in. `default_machines` stands in if the step names none, and may be absent. False if some
/// machine has no time.
bool read_work(Reading& reading, const Value& step, const Value& default_machines, std::optional<int> quantity,
               Operation& operation);
void read_parts(Reading& reading);
/// A part's `from_cad` and `accept_faces`, once it has been added to the shop.
void read_cad_record(Reading& reading, const Value& entry, PartId part);
/// A part's `material_cost` and `one_time_cost`. It must come after `read_cad_record`.
void read_part_costs(Reading& reading, const Value& entry, PartId part);
/// `quoting`, and from it and the resources the rates of an order's own cost.
void read_quoting(Reading& reading);
/// An order's own `routing`, as a further part of that name which no other order can name.
PartId read_own_routing(Reading& reading, const Value& order, const std::string& part_name, int quantity);
/// The machines' `changeovers`, which name the parts' families.
void read_changeovers(Reading& reading);
GivenPlan read_plan(Reading& reading, PartId part, const Value& setups);
/// How far an order has come at the start. Its other keys have been read, and it is the next to be added to the shop.
void read_progress(const Reading& reading, const Value& entry, Order& order);
/// The orders' `after` and `parent`, once all orders have been added to the shop.
void read_assemblies(Reading& reading, const std::vector<Value>& entries);
/// An order that `demand` makes, and where its period is written.
struct ForecastOrder {
  Order order;
  Origin origin;
};
/// `demand`, once the shop has its firm orders, which were read from these entries. The result is by due date.
std::vector<ForecastOrder> read_forecast(Reading& reading, const std::vector<Value>& firm_entries);
/// `plans`, `orders`, `demand` and `arrivals`.
void read_orders(Reading& reading);
/// Gives parts without a plan the one under `advice`, if it fits. It must come before the orders are read.
void read_advised_plans(Reading& reading);
/// The same for the order that is the next to be added to the shop.
void read_advised_plan(Reading& reading, const Order& order);
/// The dates and lists under `advice`, once all else is read without an error.
void read_advised_order_of_work(Reading& reading);
/// Entries like WO-7/2.
std::vector<OrderSetup> read_turns(const Reading& reading, const Value& list);
/// `currency`, `planning`, `simulation` and `release_checks`.
void read_settings(Reading& reading);
/// One warning for all the steps whose `tools` may have been meant as a `tool_set`.
void warn_of_unconfirmed_tools(const Reading& reading);
/// Once all is read without an error.
void warn_of_idle_keys(const Reading& reading);
/// How those warnings end that one order with a due date would silence.
inline constexpr std::string_view kWhileNoDueDate = "while no order has a due date; add those";

}  // namespace shoptwin
