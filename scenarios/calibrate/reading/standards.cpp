#include "scenarios/calibrate/reading/standards.hpp"

#include <algorithm>

#include "scenarios/document/limits.hpp"
#include "scenarios/experiment/planning.hpp"

namespace shoptwin::calibration {
namespace {

/// Lets the loader read a scenario whose routings and orders name what only the log knows. Of the parts, it has those
/// that something asks for.
Node stand_ins(const Node& root, const Log& log, std::set<std::string>& unknown_parts) {
  const auto given_machines = entries_by_key(root.find("machines"));
  std::vector<Node> machines;
  for (const std::string& name : log.machines) {
    if (!given_machines.contains(name)) machines.push_back(Node::map({}).as(name));
  }
  const auto given_parts = entries_by_key(root.find("parts"));
  const bool asks_for_parts = root.find("orders") != nullptr || root.find("arrivals") != nullptr;
  std::map<NameId, std::map<NameId, MachineId>> steps;
  for (const Row& row : log.rows) {
    if (row.order && row.step) steps[log.orders[row.order].part].try_emplace(row.step, row.machine);
  }
  std::vector<Node> parts;
  for (const auto& [part, seen] : steps) {
    const auto given = given_parts.find(log.names[part]);
    const bool is_given = given != given_parts.end();
    const auto is_written = [&](const char* key) { return given->second->find(key) != nullptr; };
    if (is_given && std::ranges::any_of(std::array{"routing", "operations", "cad"}, is_written)) continue;
    unknown_parts.insert(log.names[part]);
    if (!is_given && !asks_for_parts) continue;
    std::vector<Node> routing;
    for (const auto& [step, machine] : seen) {
      if (count_of(routing) == limits::kOperations) break;
      routing.push_back(
          Node::map({Node::of(log.names[step]).as("name"), Node::of(log.machines[machine]).as("machines")}));
    }
    parts.push_back(Node::map({Node::list(std::move(routing)).as("routing")}).as(log.names[part]));
  }
  return Node::map({Node::map(std::move(machines)).as("machines"), Node::map(std::move(parts)).as("parts")});
}

void check_size(const Log& log) {
  if (count_of(log.machines) > limits::kCount) {
    throw InputError(log.origin(),
                     fmt::format("the log names more than {} machines, the limit; check which column is the `machine`",
                                 limits::kCount));
  }
  std::map<NameId, std::set<std::pair<NameId, MachineId>>> steps;
  for (const Row& row : log.rows) {
    if (!row.order) continue;
    auto& of_part = steps[log.orders[row.order].part];
    of_part.emplace(row.step, row.machine);
    if (of_part.size() <= limits::kLogSteps) continue;
    throw InputError(
        log.origin(row),
        fmt::format(
            "{} has more than {} steps in the log, the limit; check which columns are the `part` and the `step`",
            in_quotes(log.names[log.orders[row.order].part]), limits::kLogSteps));
  }
}

template <class Key, class Thing>
std::unordered_map<std::string_view, Key> ids_by_name(const Table<Key, Thing>& things) {
  std::unordered_map<std::string_view, Key> ids;
  for (const Key id : things.ids()) ids.try_emplace(things[id].name, id);
  return ids;
}

template <class Map>
auto found_in(const Map& map, std::string_view name) {
  const auto found = map.find(name);
  return found != map.end() ? found->second : typename Map::mapped_type();
}

}  // namespace

std::unordered_map<std::string_view, const Node*> entries_by_key(const Node* map) {
  std::unordered_map<std::string_view, const Node*> entries;
  for (const Node& entry : map != nullptr ? map->entries() : std::span<const Node>()) {
    if (!entry.is(Node::Kind::null)) entries.emplace(entry.key, &entry);
  }
  return entries;
}

Standards::Standards(const Document& document, const Log& log, const Execution& execution, Problems& problems)
    : root_(document.root()) {
  check_size(log);
  std::set<std::string> unknown_parts;
  // A log tells of firm orders only.
  run_.variant = read_base(document.without_demand().with(stand_ins(root_, log, unknown_parts), problems), problems);
  find_names(log, unknown_parts);
  find_routes(log, execution);
  for (const Product& part : shop().parts) {
    for (const Operation& operation : part.operations) {
      if (!has_skills(operation)) continue;
      for (const MachineOption& on : operation.machines) skilled_groups_.insert(on.machine);
    }
  }
}

bool Standards::has_table_of_orders() const {
  return std::ranges::count(scenario().document.tables(), TableKind::orders, &TableAccount::kind) > 0;
}

const Route* Standards::own_route(OrderId id) const {
  const auto own = run_.plans.of_orders.find(id);
  return own != run_.plans.of_orders.end() ? book_->route(shop().orders[id].part, own->second.plan) : nullptr;
}

void Standards::find_names(const Log& log, const std::set<std::string>& unknown_parts) {
  const auto groups = ids_by_name(shop().machines);
  const auto written_machines = entries_by_key(root_.find("machines"));
  for (const std::string& name : log.machines) {
    groups_.add(groups.at(name));
    written_machines_.add(found_in(written_machines, name));
  }
  const auto orders = ids_by_name(shop().orders);
  for (const LoggedOrder& order : log.orders) orders_.add(found_in(orders, order.name));
  const auto parts = ids_by_name(shop().parts);
  for (const std::string& name : log.names) {
    const PartId part = found_in(parts, name);
    parts_.add(part && !shop().parts[part].owner && !unknown_parts.contains(name) ? part : PartId());
  }
  // These are the values as they were read, which know whether they are in their file's time unit.
  const auto written_orders = entries_by_key(scenario().document.root().find("orders"));
  const auto written_parts = entries_by_key(scenario().document.root().find("parts"));
  for (const Order& order : shop().orders) written_orders_.add(written_orders.at(order.name));
  for (const Product& part : shop().parts)
    written_parts_.add(part.owner ? written_orders_[part.owner] : written_parts.at(part.name));
}

void Standards::find_routes(const Log& log, const Execution& execution) {
  std::set<PartId> wanted;
  for (const LogOrderId id : log.orders.ids()) {
    if (const PartId part = parts_[log.orders[id].part]) wanted.insert(part);
  }
  for (const Order& order : shop().orders) {
    if (shop().parts[order.part].owner) wanted.insert(order.part);
  }
  PlanRequest request;
  request.only.assign(wanted.begin(), wanted.end());
  if (!wanted.empty()) make_plans({&run_, 1}, request, execution);
  book_ = std::make_unique<RouteBook>(shop(), RouteBook::Alternates::always);
  for (const PartId part : parts_) {
    const auto used = run_.plans.of_parts.find(part);
    part_routes_.add(used != run_.plans.of_parts.end() ? book_->route(part, used->second.plan) : nullptr);
  }
  for (const LogOrderId id : log.orders.ids()) {
    const Route* own = own_route(orders_[id]);
    order_routes_.add(own != nullptr ? own : part_routes_[log.orders[id].part]);
  }
}

}  // namespace shoptwin::calibration
