#include "scenarios/experiment/inspection.hpp"

#include <algorithm>
#include <set>

#include "scenarios/experiment/demand.hpp"

namespace shoptwin {
namespace {

/// How many rows of the table are about one order, part or work centre.
std::size_t rows_about(const TableAccount& table, const std::string& name) {
  const auto further = table.contents->further_rows.find(name);
  return 1 + (further != table.contents->further_rows.end() ? further->second : 0);
}

/// The table whose rows are the part's steps; null if they are written in YAML.
const TableAccount* table_of_routing(const Scenario& scenario, const Node& routing) {
  const std::vector<TableAccount>& tables = scenario.document.tables();
  const auto found = std::ranges::find(tables, routing.origin.source, &TableAccount::source);
  return found != tables.end() ? &*found : nullptr;
}

void add_steps(const Product& part, RoutingTotal& total) {
  for (const OperationId id : part.operations.ids()) {
    const Operation& step = part.operations[id];
    const Times& times = part.times(id, step.planned ? step.planned : step.machines.front().machine);
    const Duration for_lot = times.lot_time.mean() + times.time_per_load.mean();
    ++total.steps;
    total.setup += times.setup_time.mean();
    total.per_piece += times.time.mean();
    total.per_lot_or_load += for_lot;
    if (times.lead_days == 0 && times.setup_time.mean() + times.time.mean() + for_lot == kNoTime)
      ++total.steps_without_time;
  }
}

/// These add the reasons for one kind of table, and give the number of its rows that are still in the scenario.
std::size_t count_routing_rows(const Scenario& scenario, std::span<const RoutingTotal> routings, RowTotal& total) {
  const Table<PartId, char> wanted = scenario.wanted_parts();
  std::size_t present = 0;
  for (const RoutingTotal& routing : routings) {
    if (routing.table != total.table) continue;
    present += routing.rows;
    if (wanted[routing.part] == 0) {
      total.no_work["nobody orders its part"] += routing.rows;
      continue;
    }
    const Product& part = scenario.shop.parts[routing.part];
    const auto& tool_rows = total.table->contents->tool_rows;
    const auto of_tools = tool_rows.find(part.owner ? scenario.shop.orders[part.owner].name : part.name);
    total.no_work["it is another candidate machine for a step"] +=
        routing.rows - routing.steps - (of_tools != tool_rows.end() ? of_tools->second : 0);
    total.no_work["its step takes no time"] += routing.steps_without_time;
  }
  return present;
}

std::size_t count_order_rows(const Scenario& scenario, RowTotal& total) {
  const Table<OrderId, Order>& orders = scenario.shop.orders;
  // The shop has its orders in the table's order, unless another table lies below it. Only then are they looked up.
  std::unordered_map<std::string_view, std::size_t> places;
  std::size_t next = 0;
  std::size_t present = 0;
  for (const Node& entry : total.table->contents->values.find("orders")->entries()) {
    if (next >= orders.size() || orders.at(next).name != entry.key) {
      for (std::size_t place = places.size(); place < orders.size(); ++place)
        places.emplace(orders.at(place).name, place);
      const auto found = places.find(entry.key);
      if (found == places.end()) continue;
      next = found->second;
    }
    const Order& order = orders.at(next++);
    present += rows_about(*total.table, order.name);
    if (order.done(order.at_setup) == order.pieces())
      total.no_work["its order is through its last step"] += rows_about(*total.table, order.name);
  }
  return present;
}

std::size_t count_machine_rows(const Scenario& scenario, RowTotal& total) {
  const Shop& shop = scenario.shop;
  const Table<PartId, char> wanted = scenario.wanted_parts();
  std::map<std::string_view, bool> has_work;
  for (const MachineGroup& group : shop.machines) has_work[group.name] = false;
  for (const PartId part : wanted.ids()) {
    if (wanted[part] == 0) continue;
    for (const Operation& step : shop.parts[part].operations) {
      for (const MachineOption& on : step.machines) {
        has_work[shop.machines[on.machine].name] = true;
        if (const GroupId inspector = shop.machines[on.machine].inspector())
          has_work[shop.machines[inspector].name] = true;
      }
    }
  }
  std::size_t present = 0;
  for (const Node& entry : total.table->contents->values.find("machines")->entries()) {
    const auto found = has_work.find(entry.key);
    if (found == has_work.end()) continue;
    present += rows_about(*total.table, entry.key);
    if (!found->second) total.no_work["no step of an order uses it"] += rows_about(*total.table, entry.key);
  }
  return present;
}

std::size_t count_demand_rows(const Scenario& scenario, RowTotal& total) {
  std::set<std::string_view> ordered;
  for (const ForecastTotal& one : scenario.forecast) {
    if (one.orders > 0) ordered.insert(scenario.shop.parts[one.part].name);
  }
  std::set<std::string_view> in_scenario;
  const Node* demand = scenario.document.root().find("demand");
  if (const Node* parts = demand != nullptr ? demand->find("parts") : nullptr) {
    for (const Node& part : parts->entries()) {
      if (!part.is(Node::Kind::null)) in_scenario.insert(part.key);
    }
  }
  std::size_t present = 0;
  for (const Node& part : total.table->contents->values.find("demand")->find("parts")->entries()) {
    if (!in_scenario.contains(part.key)) continue;
    present += rows_about(*total.table, part.key);
    if (!ordered.contains(part.key))
      total.no_work["its part has no pieces left after the start and the firm orders"] +=
          rows_about(*total.table, part.key);
  }
  return present;
}

std::size_t count_tool_rows(const Scenario& scenario, RowTotal& total) {
  const Shop& shop = scenario.shop;
  const Table<PartId, char> wanted = scenario.wanted_parts();
  std::map<std::string_view, bool> has_work;
  for (const Tool& tool : shop.tools) has_work[tool.name] = false;
  const auto note = [&](ToolId tool) { has_work[shop.tools[tool].name] = true; };
  for (const PartId part : wanted.ids()) {
    if (wanted[part] == 0) continue;
    for (const Operation& step : shop.parts[part].operations) {
      std::ranges::for_each(step.tools, note);
      step.for_each_tool({}, note);
    }
  }
  std::size_t present = 0;
  for (const Node& entry : total.table->contents->values.find("tools")->entries()) {
    const auto found = has_work.find(entry.key);
    if (found == has_work.end()) continue;
    ++present;
    if (!found->second) ++total.no_work["no step of an order uses it"];
  }
  return present;
}

}  // namespace

std::vector<RoutingTotal> routing_totals(const Scenario& scenario) {
  const Shop& shop = scenario.shop;
  Table<PartId, RoutingTotal> totals(shop.parts.size());
  for (const Order& order : shop.orders) {
    if (order.is_forecast) continue;
    ++totals[order.part].orders;
    totals[order.part].pieces += order.quantity;
  }
  // The loader makes a part of each entry under `parts`, and then of each order's own routing.
  PartId id(0);
  std::vector<RoutingTotal> from_tables;
  for (const std::string_view section : {"parts", "orders"}) {
    const Node* owners = scenario.document.root().find(section);
    for (const Node& owner : owners != nullptr ? owners->entries() : std::span<const Node>()) {
      const Node* routing = owner.find("routing");
      if (owner.is(Node::Kind::null) || (section == "orders" && routing == nullptr)) continue;
      RoutingTotal& total = totals[id];
      total.part = std::exchange(id, PartId(id.index() + 1));
      total.table = routing != nullptr ? table_of_routing(scenario, *routing) : nullptr;
      if (total.table == nullptr) continue;
      total.rows = rows_about(*total.table, owner.key);
      add_steps(shop.parts[total.part], total);
      from_tables.push_back(total);
    }
  }
  return from_tables;
}

std::size_t RowTotal::rows_without_work() const {
  std::size_t all = 0;
  for (const auto& [reason, count] : no_work) all += count;
  return all;
}

std::vector<RowTotal> row_totals(const Scenario& scenario, std::span<const RoutingTotal> routings) {
  std::vector<RowTotal> totals;
  for (const TableAccount& table : scenario.document.tables()) {
    if (table.kind == TableKind::actuals) continue;
    RowTotal& total = totals.emplace_back(RowTotal{&table, table.rows + table.rows_skipped(), table.skipped});
    const std::size_t present = table.kind == TableKind::routings ? count_routing_rows(scenario, routings, total)
                                : table.kind == TableKind::orders ? count_order_rows(scenario, total)
                                : table.kind == TableKind::tools  ? count_tool_rows(scenario, total)
                                : table.kind == TableKind::demand ? count_demand_rows(scenario, total)
                                                                  : count_machine_rows(scenario, total);
    total.no_work["another file replaces or removes it"] = table.rows - std::min(table.rows, present);
    std::erase_if(total.no_work, [](const auto& reason) { return reason.second == 0; });
  }
  return totals;
}

std::vector<PeriodTotal> period_totals(const Scenario& scenario) {
  std::map<std::pair<LocalDate, DemandPeriod>, PeriodTotal> by_time;
  for (const ForecastTotal& one : scenario.forecast) {
    PeriodTotal& total =
        by_time.try_emplace({one.period.first_day(), one.period}, PeriodTotal{one.period}).first->second;
    total.parts += one.pieces > 0 ? 1 : 0;
    total.pieces += one.pieces;
    total.firm += one.pieces - one.rest();
    total.orders += one.orders;
  }
  std::vector<PeriodTotal> totals;
  for (const auto& [time, total] : by_time) totals.push_back(total);
  return totals;
}

std::vector<OpenWork> open_work(const Run& run) {
  const Shop& shop = run.shop();
  const Demands demands(run);
  Table<GroupId, OpenWork> work;
  for (const GroupId id : shop.machines.ids()) work.add({id});
  for (const OrderId id : shop.orders.ids()) {
    if (shop.orders[id].is_forecast) continue;
    std::set<GroupId> visited;
    for (const Demand& demand : demands.of(id)) {
      OpenWork& open = work[demand.machine];
      open.orders += visited.insert(demand.machine).second ? 1 : 0;
      open.changeover_s += demand.changeover_s;
      open.work_s += demand.work_s;
    }
  }
  return work;
}

}  // namespace shoptwin
