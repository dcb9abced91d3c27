#pragma once

#include <algorithm>
#include <set>

#include "scenarios/calibrate/reading/log.hpp"
#include "scenarios/experiment/execution.hpp"
#include "scenarios/experiment/run.hpp"

namespace shoptwin::calibration {

/// What the scenario says about the machines, parts and orders of a log.
class Standards {
 public:
  /// The scenario need not have any of them. Throws an InputError if it is wrong.
  Standards(const Document& document, const Log& log, const Execution& execution, Problems& problems);

  const Scenario& scenario() const { return run_.scenario(); }
  const Shop& shop() const { return run_.shop(); }
  /// The user's own values, which an overlay is laid over.
  const Node& root() const { return root_; }
  /// Where a part has no valid plan.
  const Findings& findings() const { return run_.findings; }
  bool has_table_of_orders() const;

  /// One that the scenario lacks is there with the defaults.
  GroupId group(MachineId machine) const { return groups_[machine]; }
  const MachineGroup& spec(MachineId machine) const { return shop().machines[groups_[machine]]; }
  /// Null for a machine that the scenario lacks.
  const Node* written(MachineId machine) const { return written_machines_[machine]; }
  /// Whether some step that it can do names a crew of its own.
  bool has_skilled_steps(MachineId machine) const { return skilled_groups_.contains(groups_[machine]); }
  /// None for an order that the scenario lacks.
  OrderId order(LogOrderId id) const { return orders_[id]; }
  const Node& written(OrderId id) const { return *written_orders_[id]; }
  /// The part, or for an order's own routing that order.
  const Node& written(PartId id) const { return *written_parts_[id]; }
  /// The setups that the scenario has for it; null if none.
  const Route* route(LogOrderId id) const { return order_routes_[id]; }
  /// Of an order that has its own routing.
  const Route* own_route(OrderId id) const;
  const RouteBook& book() const { return *book_; }
  const Route* part_route(NameId part) const { return part_routes_[part]; }

 private:
  void find_names(const Log& log, const std::set<std::string>& unknown_parts);
  void find_routes(const Log& log, const Execution& execution);

  Node root_;
  Run run_;
  std::unique_ptr<RouteBook> book_;
  Table<MachineId, GroupId> groups_;
  Table<MachineId, const Node*> written_machines_;
  std::set<GroupId> skilled_groups_;
  Table<LogOrderId, OrderId> orders_;
  Table<NameId, PartId> parts_;
  Table<OrderId, const Node*> written_orders_;
  Table<PartId, const Node*> written_parts_;
  Table<LogOrderId, const Route*> order_routes_;
  Table<NameId, const Route*> part_routes_;
};

/// A map's entries by their keys, without those that are removed.
std::unordered_map<std::string_view, const Node*> entries_by_key(const Node* map);

/// How many a machine group or a crew is taken to have had during the log. What `count_from` adds later was not there.
template <class Group>
int count_during_log(const Group& group) {
  return std::max(1, group.count_at(kNoTime));
}

}  // namespace shoptwin::calibration
