#include <algorithm>

#include "tests/sim/stepper/stepper.hpp"

namespace shoptwin {

Stepper::Stepper(const Run& run, Instant limit) : run_(run), shop_(run.shop()) {
  result.machines.resize(shop_.machines.size());
  result.orders.resize(shop_.orders.size());
  result.tools_replaced.resize(shop_.tools.size());
  result.crews.resize(shop_.crews.size());
  result.fixtures_held.resize(shop_.fixtures.size());
  for (const GroupId id : shop_.machines.ids()) {
    for (int i = 0; i < shop_.machines[id].count && !shop_.machines[id].unlimited; ++i)
      units_.emplace_back(Unit{id, i}).trays.resize(shop_.machines[id].pool);
  }
  for (const FixtureId id : shop_.fixtures.ids()) copies_.insert(copies_.end(), shop_.fixtures[id].count, {{id, {}}});
  for (const ToolId id : shop_.tools.ids())
    copies_.insert(copies_.end(), shop_.tools[id].count ? movable_copies(id) : 0, {{{}, id}});
  fill_magazines();
  make_lots();
  for (;; now_ += kMinute) {
    end_side_work();
    for (Unit& unit : units_) {
      end_chore(unit.work);
      end_chore(unit.pallet);
    }
    transfers_come();
    move_all_on();
    for (Batch* lot : lots_so_far()) {
      if (lot->away && terms(*lot).back == now_) end_setup(*lot);
      if (lot->waits_until == now_) send_on(*lot);
    }
    if (now_ == shop_.horizon || now_ == limit || done()) break;
    for (Unit& unit : units_) fail_or_repair(unit);
    do {
      let_orders_enter();
    } while (start_inspection() || start_best_lot() || share_out_fixtures() || fill_up_pools());
    if (done()) break;
    assign_people();
    pass_a_minute();
  }
  for (Unit& unit : units_) end_unmanned_period(unit);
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
  std::vector<Batch*> resumed;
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
    const bool room = shop_.machines[group].unlimited ||
                      placed[group] < shop_.machines[group].count_at(kNoTime) * std::max(1, shop_.machines[group].pool);
    if (!room || !std::ranges::all_of(needs(lot, group), spare)) continue;
    ++placed[group];
    for (const Need& need : needs(lot, group)) ++taken[need];
    resumed.push_back(&lot);
  }
  for (Batch* lot : resumed) start(*lot, planned(*lot), true);
}

Instant Stepper::not_before(const Batch& lot) const {
  const std::map<int, Instant>& holds = terms(lot).not_before;
  return holds.contains(lot.setup) ? holds.at(lot.setup) : kNoTime;
}

void Stepper::let_orders_enter() {
  const auto is_complete = [&](OrderId id) { return result.orders[id].completion <= now_; };
  for (Batch& lot : lots_) {
    if (lot.queued == kNever && terms(lot).release <= now_ && std::ranges::all_of(terms(lot).after, is_complete)) {
      lot.queued = now_ + terms(lot).wait_left.mean();
      // A lot that is partly done at its first setup is past holding there.
      if (to_do(lot, lot.setup) == lot.pieces)
        lot.queued = std::max({lot.queued, not_before(lot), terms(lot).material_date});
    }
    if (waiting(lot) && !lot.ranked_pieces) lot.ranked_pieces = lot.pieces;
  }
}

Duration Stepper::wait_after(const Batch& lot) const {
  Duration wait{};
  for (const Cut& cut : plan(lot)[lot.setup].cuts)
    wait = std::max(wait, part(lot).operations[cut.operation].wait_time.mean());
  return wait;
}

Duration Stepper::move_after(const Batch& lot, GroupId next) const {
  std::optional<Duration> move;
  for (const Cut& cut : plan(lot)[lot.setup].cuts) {
    if (const auto& own = part(lot).operations[cut.operation].move_time)
      move = std::max(move.value_or(kNoTime), own->mean());
  }
  return next == lot.on ? kNoTime : move.value_or(shop_.move_time.mean());
}

void Stepper::end_setup(Batch& lot) {
  lot.on_machine = lot.away = false;
  lot.waits_until = now_ + (lot.pieces > 0 ? wait_after(lot) : kNoTime);
  if (lot.waits_until == now_) send_on(lot);
}

void Stepper::send_on(Batch& lot) {
  const Batch before = lot;
  ++lot.setup;
  lot.waits_until = kNever;
  lot.ranked_pieces.reset();
  lot.prepared = kNoTime;
  lot.is_being_prepared = lot.resumed = false;
  lot.preparer = {};
  lot.taken = lot.good = lot.lost = lot.loads_out = 0;
  while (!finished(lot) && to_do(lot, lot.setup) == 0) ++lot.setup;
  if (finished(lot)) return complete(lot);
  lot.queued = std::max(now_ + move_after(before, planned(lot)), not_before(lot));
  if (lot.queued == now_) lot.ranked_pieces = lot.pieces;
}

void Stepper::send_transfer_batches(Batch& lot, int through, bool is_done) {
  int transfer_batch = 1 << 20;
  for (const Cut& cut : plan(lot)[lot.setup].cuts)
    transfer_batch = std::min(transfer_batch, part(lot).operations[cut.operation].send_ahead.value_or(transfer_batch));
  const bool is_last_setup = lot.setup + 1 == count_of(plan(lot));
  const auto send = [&](bool last) {
    const Instant arrives = now_ + wait_after(lot) + move_after(lot, plan(lot)[lot.setup + 1].machine);
    lot.copy->transfers.push_back({arrives, lot.sent, lot.pieces, last});
  };
  if (!is_last_setup) lot.sent = std::max(lot.sent, lot.pieces - to_do(lot, lot.setup + 1));
  while (!is_last_setup && lot.sent + transfer_batch + (is_done ? 1 : 0) <= through) {
    lot.sent += transfer_batch;
    if (lot.copy != nullptr) {
      send(false);
      continue;
    }
    Batch copy = lot;
    std::tie(copy.sent, copy.come, copy.transfers) = std::tuple(0, lot.sent, std::deque<TransferBatch>());
    copy.comes_from_pool = shop_.machines[lot.on].pool > 0 || (lot.come && lot.comes_from_pool);
    copy.pieces_told = lot.pieces;
    lot.copy = &lots_.emplace_back(copy);
    end_setup(*lot.copy);
  }
  if (!is_done) return;
  if (lot.copy == nullptr) {
    lot.sent = 0;
    return end_setup(lot);
  }
  send(true);
  lot.replaced = true;
}

bool Stepper::transfers_come() {
  bool any = false;
  for (Batch& lot : lots_) {
    for (; !lot.transfers.empty() && lot.transfers.front().arrives == now_; lot.transfers.pop_front()) {
      const TransferBatch& transfer_batch = lot.transfers.front();
      lot.come = transfer_batch.last ? std::nullopt : std::optional(transfer_batch.come);
      lot.pieces -= std::exchange(lot.pieces_told, transfer_batch.pieces) - transfer_batch.pieces;
      any = true;
    }
  }
  return any;
}

void Stepper::complete(const Batch& lot) {
  const Order& order = terms(lot);
  const int good = result.orders[lot.order].good += lot.pieces;
  if (std::ranges::any_of(lots_, [&](const Batch& other) { return other.order == lot.order && !finished(other); }))
    return;
  if (!order.remake || good == order.quantity) result.orders[lot.order].completion = now_;
  for (int missing = order.quantity - good; order.remake && missing > 0; missing -= order.lot_size) {
    const int size = std::min(missing, order.lot_size);
    const auto number = static_cast<int>(
        std::ranges::count_if(lots_, [&](const Batch& one) { return one.order == lot.order && !one.replaced; }));
    lots_.push_back({lot.order, number, 0, size, size, 0, now_, {}, true});
    lots_.back().queued = std::max(now_, not_before(lots_.back()));
  }
}

}  // namespace shoptwin
