// How a machine gets from one load to the next.
#include <algorithm>

#include "tests/sim/stepper/stepper.hpp"

namespace shoptwin {

std::optional<int> Stepper::next_load(const Unit& unit) const {
  const Batch& lot = *unit.lot;
  if (std::ranges::any_of(unit.company, [](const Batch* other) { return other->come.has_value(); }))
    return std::nullopt;
  // What it has scrapped itself has been taken, and is no longer among its pieces.
  int waiting = unit.taken - unit.good - (unit.load ? unit.load->pieces : 0);
  for (const int pieces : unit.on_pallets) waiting -= pieces;
  const int there = lot.come ? *lot.come - (lot.pieces - to_do(lot, lot.setup)) : to_do(lot, lot.setup) + waiting;
  const int pieces = std::min(there - unit.taken, load_size(lot, unit.group));
  return !lot.come || pieces == load_size(lot, unit.group) ? std::optional(pieces) : std::nullopt;
}

void Stepper::end_chore(Lane& lane) {
  if (lane.chores.empty()) return;
  const Chore& chore = lane.chores.front();
  if (chore.lead_days > 0 ? chore.until != now_ : chore.left > kNoTime) return;
  if (chore.replaces) count_replacement(chore.replaces);
  lane.chores.pop_front();
  lane.next_since = now_;
}

void Stepper::begin_load(Unit& unit, int pieces) {
  int in_all = pieces;
  for (const Batch* other : unit.company) in_all += to_do(*other, other->setup);
  if (unit.pallets == 1) unit.work.chores = loading(unit, in_all);
  Unit as_if = unit;
  int passing = pieces;
  unit.load = {pieces, 0, total(unit.work.chores), total(cycle(as_if, passing, true, false))};
  std::ranges::copy(cycle(unit, passing, false, true), std::back_inserter(unit.work.chores));
  unit.load->scrapped = pieces - passing;
  unit.work.next_since = now_;
}

void Stepper::end_load(Unit& unit) {
  const Load load = std::exchange(unit.load, std::nullopt).value_or(Load());
  unit.lot->pieces -= load.scrapped;
  unit.good += load.pieces - load.scrapped;
  int charged = load.pieces;
  for (Batch* other : unit.company) {
    charged += to_do(*other, other->setup);
    if (part(*other).operations[plan(*other)[other->setup].cuts[0].operation].scrap == 1)
      other->pieces -= to_do(*other, other->setup);
  }
  if (spec(unit).charge && (now_ > shop_.warmup || shop_.warmup == kNoTime)) {
    ++result.machines[unit.group].charges;
    result.machines[unit.group].charged += charged;
  }
  if (unit.inspection == Inspection::due) std::tie(unit.inspection, unit.asked) = std::pair(Inspection::asked, now_);
}

void Stepper::end_job(Unit& unit) {
  Batch& lot = *std::exchange(unit.lot, nullptr);
  unit.freed = now_;
  unit.work = unit.pallet = {};
  if (unit.inspects_for != nullptr) {
    std::exchange(unit.inspects_for, nullptr)->inspection = Inspection::none;
    return;
  }
  free_unused_copies(unit);
  send_transfer_batches(lot, lot.pieces, true);
  for (Batch* other : std::exchange(unit.company, {})) send_transfer_batches(*other, other->pieces, true);
}

bool Stepper::move_on(Unit& unit) {
  if (decide_on_replacement(unit)) return true;
  if (spec(unit).pool > 0) return move_pool_on(unit);
  if (unit.lot == nullptr) return false;
  Batch& lot = *unit.lot;
  std::deque<Chore>& chores = unit.work.chores;
  if (!unit.listed) {
    const auto is_in_days = [&](const Cut& cut) { return part(lot).times(cut.operation, unit.group).lead_days > 0; };
    if (lot.come && std::ranges::any_of(setup_on(unit).cuts, is_in_days)) return false;
    list_for_lot(unit);
    unit.work.next_since = now_;
    return unit.listed = true;
  }
  if (!chores.empty() && chores.front().lead_days > 0 && chores.front().until == kNever)
    chores.front().until = end_of_lead(spec(unit).calendar, chores.front().lead_days);
  if (chores.empty()) unit.loads_may_begin = true;
  if (chores.empty() && unit.load) {
    end_load(unit);
    return true;
  }
  const std::optional<int> next = unit.inspects_for != nullptr ? 0 : next_load(unit);
  const bool has_free_pallet = count_of(unit.on_pallets) + (unit.load ? 1 : 0) < unit.pallets;
  if (unit.pallets > 1 && unit.loads_may_begin && has_free_pallet && unit.pallet.chores.empty() && next > 0) {
    unit.taken += unit.on_pallets.emplace_back(*next);
    unit.pallet.chores = loading(unit, *next);
    unit.pallet.next_since = now_;
    return true;
  }
  if (chores.empty() && unit.inspection <= Inspection::due && !unit.awaits_fixtures) {
    if (count_of(unit.on_pallets) > (unit.pallet.chores.empty() ? 0 : 1)) {
      begin_load(unit, unit.on_pallets.front());
      unit.on_pallets.pop_front();
      return true;
    }
    if (next == 0 && unit.on_pallets.empty()) {
      end_job(unit);
      return true;
    }
    if (unit.pallets == 1 && next) {
      unit.taken += *next;
      begin_load(unit, *next);
      return true;
    }
  }
  if (unit.inspection == Inspection::none && unit.inspects_for == nullptr)
    send_transfer_batches(lot, lot.pieces - to_do(lot, lot.setup) + unit.good, false);
  return false;
}

void Stepper::move_all_on() {
  for (bool moved = true; moved;) {
    moved = false;
    for (Unit& unit : units_) {
      while (move_on(unit)) moved = true;
    }
    moved = transfers_come() || moved;
  }
}

}  // namespace shoptwin
