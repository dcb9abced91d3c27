#include "sim/model/shop.hpp"

#include <algorithm>

#include "sim/model/steps.hpp"

namespace shoptwin {

bool Order::is_amid(int setup) const {
  if (done(setup) % lot_size == 0 || done(setup) == pieces() || (setup == at_setup && is_away())) return false;
  const int lot = done(setup) / lot_size;
  return done_in(lot, setup - 1) == pieces_in(lot);
}

std::vector<OrderId> Shop::assembly_order() const {
  std::vector<OrderId> sorted;
  Table<OrderId, int> still_awaited(orders.size());
  for (const OrderId id : orders.ids()) {
    still_awaited[id] = count_of(orders[id].after);
    if (orders[id].after.empty() && !orders[id].awaited_by.empty()) sorted.push_back(id);
  }
  for (std::size_t next = 0; next < sorted.size(); ++next) {
    for (const OrderId later : orders[sorted[next]].awaited_by) {
      if (--still_awaited[later] == 0) sorted.push_back(later);
    }
  }
  return sorted;
}

Equipment Shop::equipment() const {
  Equipment equipment;
  for (const MachineGroup& group : machines) {
    Equipment::Machine machine{group.name,
                               group.magazine,
                               group.cost_per_operation,
                               group.setup_time.mean(),
                               group.load_time.mean(),
                               group.tool_change_time.mean(),
                               group.efficiency};
    if (group.charge) machine.charge = group.charge->pieces;
    machine.count = group.unlimited ? std::nullopt : std::optional(group.count);
    machine.hourly_rate = group.hourly_rate;
    machine.pallets = group.pallets;
    machine.pallet_change_time = group.pallet_change_time.mean();
    if (const auto& first = group.first_piece) {
      machine.inspector = first->inspector;
      machine.inspection = at_efficiency(first->time.mean(), machines[first->inspector].efficiency);
    }
    equipment.machines.add(std::move(machine));
  }
  for (const Fixture& fixture : fixtures) {
    equipment.fixtures.add({fixture.name, fixture.setup_time.mean(), fixture.load_time.mean(), fixture.count});
  }
  for (const Tool& tool : tools) equipment.tools.add({tool.name, tool.life, tool.cost_per_operation, tool.count});
  equipment.move_time = move_time.mean();
  return equipment;
}

bool Shop::has_chance() const {
  using std::ranges::any_of;
  const auto random_machine = [](const MachineGroup& group) {
    return group.setup_time.random() || group.load_time.random() || group.tool_change_time.random() ||
           group.pallet_change_time.random() || (group.first_piece && group.first_piece->time.random()) ||
           any_of(group.changeovers, [](const auto& entry) { return entry.second.random(); }) ||
           (group.failures && (group.failures->between.random() || group.failures->repair.random()));
  };
  return move_time.random() || any_of(machines, random_machine) ||
         any_of(fixtures, [](const Fixture& one) { return one.setup_time.random() || one.load_time.random(); }) ||
         any_of(tools, [](const Tool& one) { return one.replace_time.random(); }) ||
         any_of(parts, [](const Product& one) { return any_of(one.work, shoptwin::has_chance); }) ||
         any_of(orders, [](const Order& one) { return one.wait_left.random(); }) ||
         any_of(arrivals, [](const Arrivals& one) { return one.every.random() || one.parts.size() > 1; });
}

Table<PartId, double> Shop::mean_lot_sizes() const {
  Table<PartId, double> pieces(parts.size());
  Table<PartId, double> lots(parts.size());
  const auto add = [&](PartId part, const Order& order, double times) {
    pieces[part] += times * order.pieces();
    lots[part] += times * order.lots();
  };
  for (const Order& order : orders) add(order.part, order, 1);
  for (const Arrivals& stream : arrivals) {
    for (const auto& [part, share] : stream.parts) add(part, stream.pattern, share * expected_orders(stream));
  }
  // Rounded, because a size of 4.000000001 would need a second load of four.
  for (const PartId part : parts.ids())
    pieces[part] = lots[part] > 0 ? std::round(pieces[part] / lots[part] * 1e6) / 1e6 : 1;
  return pieces;
}

}  // namespace shoptwin
