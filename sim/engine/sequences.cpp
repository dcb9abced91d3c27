#include "sim/engine/sequences.hpp"

namespace shoptwin {

Sequences::Sequences(const FloorState& floor) : floor_(floor) {
  const Dispatching& dispatching = floor.schedule.dispatching;
  if (dispatching.sequence.empty() && dispatching.preference.empty()) return;
  int slots = 0;
  for (const OrderId id : floor.shop.orders.ids()) {
    first_slot_.push_back(slots);
    slots += floor.shop.orders[id].lots() * count_of(floor.schedule.routes[id]->sheets);
  }
  std::vector<int> listed(slots);
  if (!dispatching.preference.empty()) {
    preference_.assign(slots, kUnlisted);
    int place = 0;
    for (const int slot : slots_of(dispatching.preference, listed)) {
      if (slot >= 0) preference_[slot] = place++;
    }
  }
  if (dispatching.sequence.empty()) return;
  sequence_place_.assign(slots, kUnlisted);
  named_.resize(slots);
  for (const std::vector<OrderSetup>& turns : dispatching.sequence) {
    const std::vector<int> turn_slots = slots_of(turns, listed);
    std::vector<Entry>& entries = to_start_.emplace_back();
    entries.reserve(turns.size());
    for (int i = count_of(turns) - 1; i >= 0; --i) {
      named_[slot(turns[i].order, 0, turns[i].setup)] = true;
      if (turn_slots[i] < 0) continue;
      sequence_place_[turn_slots[i]] = count_of(entries);
      entries.push_back({turns[i]});
    }
  }
}

/// The slot of each turn, or -1 for one that is history at the start. `listed` is all zeros, before and after.
std::vector<int> Sequences::slots_of(const std::vector<OrderSetup>& turns, std::vector<int>& listed) const {
  for (const OrderSetup& turn : turns) ++listed[slot(turn.order, 0, turn.setup)];
  // Turns go to the first lots that have yet to start. Any turns to spare are those of lots that are past it.
  std::vector<int> slots;
  slots.reserve(turns.size());
  constexpr int kCounting = -kUnlisted;
  for (const OrderSetup& turn : turns) {
    const Order& order = floor_.shop.orders[turn.order];
    const bool all_past = order.done(turn.setup) == order.pieces() || (order.is_away() && turn.setup == order.at_setup);
    const int past = all_past
                         ? order.lots()
                         : order.done(turn.setup) / order.lot_size + (floor_.resumes(turn.order, turn.setup) ? 1 : 0);
    int& next = listed[slot(turn.order, 0, turn.setup)];
    if (next > 0) next = kCounting + std::min(past, order.lots() - next);
    const int lot = next++ - kCounting;
    slots.push_back(lot < past ? -1 : slot(turn.order, lot, turn.setup));
  }
  for (const OrderSetup& turn : turns) listed[slot(turn.order, 0, turn.setup)] = 0;
  return slots;
}

bool Sequences::arrives(Lot& lot) {
  const int at = sequence_place(lot, lot.setup);
  if (at != kUnlisted) to_start_[lot.sheet->machine][at].waiting = &lot;
  return at != kUnlisted;
}

void Sequences::strike(const Lot& lot, int setup) {
  const int at = sequence_place(lot, setup);
  if (at == kUnlisted) return;
  std::vector<Entry>& entries = to_start_[lot.order->route->sheets[setup].machine];
  entries[at].struck = true;
  while (!entries.empty() && entries.back().struck) entries.pop_back();
}

}  // namespace shoptwin
