#include "sim/model/shop.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "planner/model/steps.hpp"

namespace shoptwin {

std::string count_in_words(int count, const Absences& absences, const WallClock& clock) {
  std::string words;
  for (const CountInSpan& some : absences.counts_within({kNoTime, kNever}, count)) {
    words += words.empty() ? std::to_string(some.count)
                           : fmt::format(", {} from {}", some.count, clock.date_text(clock.day_of(some.span.from)));
  }
  return words;
}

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

bool Shop::has_rates() const {
  using std::ranges::any_of;
  const auto is_bought = [](const Operation& operation) {
    return any_of(operation.machines, [](const MachineOption& on) { return on.given.price.is_given(); });
  };
  return any_of(machines, [](const MachineGroup& group) { return group.hourly_rate + group.overhead_rate > 0; }) ||
         any_of(wages, [](double wage) { return wage > 0; }) ||
         any_of(tools, [](const Tool& tool) { return tool.price > 0; }) || any_of(parts, [&](const Product& part) {
           return part.material_cost > 0 || any_of(part.operations, is_bought);
         });
}

bool Shop::has_chance() const {
  using std::ranges::any_of;
  const auto fails_at_random = [](const MachineGroup& group) {
    return group.failures && (group.failures->between.random() || group.failures->repair.random());
  };
  const auto random_part = [](const Product& part) { return any_of(part.operations, is_random); };
  return has_random_times(*this) || any_of(machines, fails_at_random) || any_of(parts, random_part) ||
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
