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
  for (const std::vector<OrderSetup>& listed_setups : dispatching.sequence) {
    const std::vector<int> listed_slots = slots_of(listed_setups, listed);
    std::vector<Entry>& entries = to_start_.emplace_back();
    entries.reserve(listed_setups.size());
    for (int i = count_of(listed_setups) - 1; i >= 0; --i) {
      named_[slot(listed_setups[i].order, 0, listed_setups[i].setup)] = true;
      if (listed_slots[i] < 0) continue;
      sequence_place_[listed_slots[i]] = count_of(entries);
      entries.push_back({listed_setups[i]});
    }
  }
}

/// The slot of each entry, or -1 for one that is history at the start. `listed` is all zeros, before and after.
std::vector<int> Sequences::slots_of(const std::vector<OrderSetup>& listed_setups, std::vector<int>& listed) const {
  for (const OrderSetup& listed_setup : listed_setups) ++listed[slot(listed_setup.order, 0, listed_setup.setup)];
  // Entries go to the first lots that have yet to start. Any entries to spare are those of lots that are past it.
  std::vector<int> slots;
  slots.reserve(listed_setups.size());
  constexpr int kCounting = -kUnlisted;
  for (const OrderSetup& listed_setup : listed_setups) {
    const Order& order = floor_.shop.orders[listed_setup.order];
    const bool all_past =
        order.done(listed_setup.setup) == order.pieces() || (order.is_away() && listed_setup.setup == order.at_setup);
    const int past = all_past ? order.lots()
                              : order.done(listed_setup.setup) / order.lot_size +
                                    (floor_.resumes(listed_setup.order, listed_setup.setup) ? 1 : 0);
    int& next = listed[slot(listed_setup.order, 0, listed_setup.setup)];
    if (next > 0) next = kCounting + std::min(past, order.lots() - next);
    const int lot = next++ - kCounting;
    slots.push_back(lot < past ? -1 : slot(listed_setup.order, lot, listed_setup.setup));
  }
  for (const OrderSetup& listed_setup : listed_setups) listed[slot(listed_setup.order, 0, listed_setup.setup)] = 0;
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
