#include "scenarios/experiment/load_layer.hpp"

#include <algorithm>

namespace shoptwin {

LoadLayer::LoadLayer(const Run& run) : demands(run), hours(run, demands), shop_(run.shop()) {
  find_room_in_assemblies();
}

LoadLayer::LoadLayer(const Run& run, UsableHours usable) : demands(run), hours(std::move(usable)), shop_(run.shop()) {
  find_room_in_assemblies();
}

void LoadLayer::find_room_in_assemblies() {
  const Sinks nowhere = [](const Demand&) { return [](int, double) {}; };
  const std::vector<OrderId> sorted = shop_.assembly_order();
  for (const OrderId id : sorted) room_[id] = {kNoTime, kNever};
  for (auto id = sorted.rbegin(); id != sorted.rend(); ++id) {
    const Order& order = shop_.orders[*id];
    if (order.after.empty() || std::min(order.due, room_[*id].to) == kNever) continue;
    const Instant begins = lay_and_span(*id, nowhere).from;
    for (const OrderId first : order.after) room_[first].to = std::min(room_[first].to, begins);
  }
  for (const OrderId id : sorted) {
    const Instant ends = lay_and_span(id, nowhere).to;
    for (const OrderId later : shop_.orders[id].awaited_by) room_[later].from = std::max(room_[later].from, ends);
  }
}

Period LoadLayer::lay_and_span(OrderId id, const Sinks& sinks) {
  const Order& order = shop_.orders[id];
  const auto in_assembly = room_.find(id);
  const Period room = in_assembly != room_.end() ? in_assembly->second : Period{kNoTime, kNever};
  const Instant due = std::min(order.due, room.to);
  const bool backwards = due != kNever;
  // A forecast order is one lot, however large. Its hours must not reach back into months that did not ask for them.
  const Instant earliest =
      order.is_forecast ? std::max(kNoTime, std::min(order.release, order.due - Duration(1))) : kNoTime;
  std::vector<Demand> setups = demands.of(id);
  if (backwards) std::ranges::reverse(setups);
  // How far the laying has come, for each lot and for each machine that the setup takes.
  std::vector<Instant> lots = backwards ? std::vector(order.lots(), due) : demands.ready_at_first(order, id);
  for (Instant& ready : lots) ready = backwards ? ready : std::max(ready, room.from);
  for (Demand& demand : setups) {
    const DaySink whole = sinks(demand);
    const DaySink sink = demand.share == 1 ? whole : [&](int day, double time) { whole(day, demand.share * time); };
    std::vector<Instant> lanes(demand.lanes, backwards ? kNever : kNoTime);
    if (backwards) std::ranges::reverse(demand.runs);
    for (const auto& [lot, lane, time] : demand.runs) {
      if (backwards) {
        lanes[lane] = lay_backwards(demand, {earliest, std::min(lanes[lane], lots[lot] - demand.lag)}, time, sink);
        lots[lot] = lanes[lane] - demand.before;
      } else {
        lanes[lane] = lay_forwards(demand, std::max(lanes[lane], lots[lot] + demand.before), time, sink);
        lots[lot] = std::min(lanes[lane], kLongestRun) + demand.lag;
      }
    }
  }
  return backwards ? Period{std::ranges::min(lots), due} : Period{room.from, std::ranges::max(lots)};
}

void LoadLayer::lay_arrivals(Period span, const Sinks& sinks) {
  for (const Demand& rate : demands.of_arrivals()) {
    const Calendar& calendar = hours.of(rate.machine);
    const double open_s = seconds(calendar.open_time(span));
    const DaySink sink = sinks(rate);
    for (const Period& open : open_s > 0 ? calendar.open_within(span) : std::vector{span})
      spread(open, rate.total_s() * (open_s > 0 ? seconds(span.to) / open_s : 1), sink);
  }
}

void LoadLayer::spread(Period span, double weight, const DaySink& sink) {
  span = {std::max(span.from, shop_.warmup), std::min(span.to, shop_.horizon)};
  while (day_ends_.empty() || day_ends_.back() < span.to)
    day_ends_.push_back(shop_.clock.midnight(count_of(day_ends_) + 1));
  for (auto end = std::ranges::upper_bound(day_ends_, span.from); span.from < span.to; span.from = *end++)
    sink(static_cast<int>(end - day_ends_.begin()), weight * seconds(std::min(*end, span.to) - span.from));
}

void LoadLayer::spread_open_time(const Calendar& calendar, Period span, const DaySink& sink) {
  for (const Period& open : calendar.open_within({std::max(span.from, kNoTime), std::min(span.to, shop_.horizon)}))
    spread(open, 1, sink);
}

Instant LoadLayer::lay_backwards(const Demand& demand, Period room, Duration work, const DaySink& sink) {
  const auto [earliest, until] = room;
  const Calendar& calendar = hours.of(demand.machine);
  if (demand.lead_days > 0) {
    // The end of the last open millisecond.
    const Instant back = std::max(kNoTime, calendar.before(until, Duration(1)) + Duration(1));
    const Instant sent = calendar.working_days_from(back, -demand.lead_days, shop_.clock);
    work += sent >= kNoTime ? calendar.open_time({sent, back}) : demand.lead_days * calendar.working_day();
  }
  const Instant from = calendar.before(until, work);
  spread_open_time(calendar, {std::max(from, earliest), until}, sink);
  const Duration overdue = work - calendar.open_time(room);
  if (overdue <= kNoTime) return from;
  if (earliest >= shop_.warmup && earliest < shop_.horizon) sink(shop_.clock.day_of(earliest), seconds(overdue));
  return earliest;
}

Instant LoadLayer::lay_forwards(const Demand& demand, Instant from, Duration work, const DaySink& sink) {
  const Calendar& calendar = hours.of(demand.machine);
  const Instant limit = std::min(shop_.horizon, kLongestRun);
  if (from >= limit) return from;
  const Instant back = demand.lead_days > 0
                           ? calendar.end_of_lead(calendar.next_open(from, limit), demand.lead_days, shop_.clock)
                           : from;
  const Instant until = calendar.after(back, work, kLongestRun);
  spread_open_time(calendar, {from, until}, sink);
  return until;
}

}  // namespace shoptwin
