#include <algorithm>

#include "tests/sim/stepper/stepper.hpp"

namespace shoptwin {

Stepper::Stepper(const Run& run) : run_(run), shop_(run.shop()) {
  result.machines.resize(shop_.machines.size());
  result.orders.resize(shop_.orders.size());
  result.crews.resize(shop_.crews.size());
  result.fixtures_held.resize(shop_.fixtures.size());
  for (const GroupId id : shop_.machines.ids()) {
    for (int i = 0; i < shop_.machines[id].count && !shop_.machines[id].unlimited; ++i) units_.push_back({id, i});
  }
  for (const FixtureId id : shop_.fixtures.ids()) copies_.insert(copies_.end(), shop_.fixtures[id].count, {{id, {}}});
  for (const ToolId id : shop_.tools.ids())
    copies_.insert(copies_.end(), shop_.tools[id].count.value_or(0), {{{}, id}});
  make_lots();
  for (;; now_ += kMinute) {
    for (Unit& unit : units_) end_tasks(unit);
    for (Batch* lot : lots_so_far()) {
      if (lot->away && terms(*lot).back == now_) end_setup(*lot);
      if (lot->waits_until == now_) send_on(*lot);
    }
    if (now_ == shop_.horizon || done()) break;
    for (Unit& unit : units_) fail_or_repair(unit);
    do {
      let_orders_enter();
    } while (start_best_lot());
    if (done()) break;
    assign_people();
    pass_a_minute();
  }
}

/// For loops in which lots may be remade.
std::vector<Stepper::Batch*> Stepper::lots_so_far() {
  std::vector<Batch*> all;
  all.reserve(lots_.size());
  for (Batch& lot : lots_) all.push_back(&lot);
  return all;
}

bool Stepper::done() const {
  return shop_.horizon == kNever && std::ranges::all_of(lots_, [&](const Batch& lot) { return finished(lot); });
}

int Stepper::to_do(const Batch& lot, int setup) const {
  return lot.pieces - (lot.remade ? 0 : std::clamp(terms(lot).done(setup) - lot.first_piece, 0, lot.size));
}

void Stepper::make_lots() {
  for (const OrderId id : shop_.orders.ids()) {
    const Order& order = shop_.orders[id];
    for (int made = 0; made < order.quantity - order.lost; made += order.lot_size) {
      const int size = std::min(order.lot_size, order.quantity - order.lost - made);
      lots_.push_back({id, made / order.lot_size, made, size, size});
    }
  }
  std::map<GroupId, int> placed;
  std::map<Need, int> taken;
  for (Batch* made : lots_so_far()) {
    Batch& lot = *made;
    while (!finished(lot) && to_do(lot, lot.setup) == 0) ++lot.setup;
    if (finished(lot)) {
      complete(lot);
      continue;
    }
    const GroupId group = lot.on = planned(lot);
    lot.away = terms(lot).back != kNever && lot.setup == terms(lot).at_setup;
    if (lot.away || to_do(lot, lot.setup) == lot.size) continue;
    const auto spare = [&](const Need& need) { return taken[need] < std::ranges::count(copies_, need, &Piece::need); };
    const bool room = shop_.machines[group].unlimited || placed[group] < shop_.machines[group].count;
    if (!room || !std::ranges::all_of(needs(lot), spare)) continue;
    ++placed[group];
    for (const Need& need : needs(lot)) ++taken[need];
    start(lot, group, true);
  }
}

void Stepper::let_orders_enter() {
  const auto is_complete = [&](OrderId id) { return result.orders[id].completion <= now_; };
  for (Batch& lot : lots_) {
    if (lot.queued == kNever && terms(lot).release <= now_ && std::ranges::all_of(terms(lot).after, is_complete))
      lot.queued = now_;
  }
}

void Stepper::end_setup(Batch& lot) {
  lot.on_machine = lot.away = false;
  lot.waits_until = now_;
  for (const Cut& cut : plan(lot)[lot.setup].cuts) {
    if (lot.pieces > 0)
      lot.waits_until = std::max(lot.waits_until, now_ + part(lot).work[cut.operation].wait_time.mean());
  }
  if (lot.waits_until == now_) send_on(lot);
}

void Stepper::send_on(Batch& lot) {
  std::optional<Duration> move;
  for (const Cut& cut : plan(lot)[lot.setup++].cuts) {
    if (const auto& own = part(lot).work[cut.operation].move_time) move = std::max(move.value_or(kNoTime), own->mean());
  }
  lot.waits_until = kNever;
  while (!finished(lot) && to_do(lot, lot.setup) == 0) ++lot.setup;
  if (finished(lot)) return complete(lot);
  lot.queued = now_ + (planned(lot) == lot.on ? kNoTime : move.value_or(shop_.move_time.mean()));
}

void Stepper::complete(const Batch& lot) {
  const Order& order = terms(lot);
  const int good = result.orders[lot.order].good += lot.pieces;
  if (std::ranges::any_of(lots_, [&](const Batch& other) { return other.order == lot.order && !finished(other); }))
    return;
  if (!order.remake || good == order.quantity) result.orders[lot.order].completion = now_;
  for (int missing = order.quantity - good; order.remake && missing > 0; missing -= order.lot_size) {
    const int size = std::min(missing, order.lot_size);
    const auto number = static_cast<int>(std::ranges::count(lots_, lot.order, &Batch::order));
    lots_.push_back({lot.order, number, 0, size, size, 0, now_, {}, true});
  }
}

}  // namespace shoptwin
