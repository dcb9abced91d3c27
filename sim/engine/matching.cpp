#include "sim/engine/matching.hpp"

#include <algorithm>

#include "planner/model/mean_times.hpp"

namespace shoptwin {

Matching::Matching(FloorState& floor, Queues& queues, Charges& charges, const PoolRoom& pools)
    : floor_(floor),
      queues_(queues),
      charges_(charges),
      pools_(pools),
      goes_by_changeover_(floor.schedule.dispatching.rule == DispatchRule::least_changeover),
      ranks_(goes_by_changeover_ ? floor.groups.size() : 0) {
  for (Group& group : floor.groups) {
    if (floor.shop.alternates_free && (group.spec->charge || goes_by_changeover_)) hosts_.push_back(&group);
  }
}

Queues::Candidate Matching::best_of_many(const Group& group) {
  Queues::Candidate best;
  if (group.spec->charge) {
    for (Lot* lot : charges_.leaders(group)) {
      const SetupSheet& sheet = *lot->sheet->on(group.id);
      consider(*lot, sheet, choose_machine(sheet), best);
    }
    return best;
  }
  if (group.spec->pool > 0) {
    consider_begun(group, Pallets::own, best);
    if (first_in_sequence(group, Pallets::own) != nullptr) return best;
  }
  queues_.for_each_contender(group, [&](Lot& lot) { consider_queued(lot, group, best); });
  return best;
}

Queues::Candidate Matching::best_of_begun(const Group& group) {
  Queues::Candidate best;
  if (group.spec->absences.any()) consider_begun(group, Pallets::own, best);
  return best;
}

Queues::Candidate Matching::candidate_for_further_pallet(const Group& group) {
  Queues::Candidate best;
  consider_begun(group, Pallets::further, best);
  return best;
}

void Matching::consider(Lot& lot, const SetupSheet& sheet, const Machine* machine, Queues::Candidate& best) {
  if (goes_by_changeover_) {
    Rank rank = lot.rank;
    rank.key = mean_changeover(machine, sheet);
    if (best.lot == nullptr || goes_before(rank, *best.rank, floor_.now))
      best = {&lot, &(ranks_[sheet.machine] = rank)};
    return;
  }
  const auto one = Queues::Candidate::of(lot, queues_.favours_set_up() && is_set_up(machine, sheet));
  if (best.lot == nullptr || goes_before(*one.rank, *best.rank, floor_.now)) best = one;
}

void Matching::consider_queued(Lot& lot, const Group& group, Queues::Candidate& best) {
  // Most lots of a long queue would lose even at their best, and that is the quickest thing to find out.
  const Rank& at_best = queues_.favours_set_up() ? lot.rank_if_set_up : lot.rank;
  if (best.lot != nullptr && !goes_before(at_best, *best.rank, floor_.now)) return;
  const SetupSheet& sheet = *lot.sheet->on(group.id);
  if (!has_its_pieces(lot, sheet) || !queues_.can_start(lot.kit, group.id)) return;
  if (goes_by_changeover_ && &sheet != lot.sheet && can_take(floor_.groups[lot.sheet->machine], lot)) return;
  consider(lot, sheet, choose_machine(sheet), best);
}

bool Matching::has_its_pieces(const Lot& lot, const SetupSheet& sheet) const {
  // It would hold the inspector while it waits for the pool, which may be waiting for an inspection.
  if (floor_.groups[sheet.machine].inspects_for_pool) return !lot.awaits_pallet_pool();
  if (sheet.group->pool == 0 || !lot.transfers.more_to_come) return true;
  return !sheet.needs_whole_lot() && lot.load_from(lot.done_before(lot.setup), sheet.pieces_per_load);
}

bool Matching::can_load_next(const BegunLot& begun, Pallets pallets) const {
  const Machine& machine = *begun.lot->machine;
  const SetupSheet& sheet = *begun.lot->sheet;
  if (!machine.can_work() || !begun.has_load_waiting()) return false;
  const bool needs_further = machine.pool->is_set_up_for(sheet) && !is_set_up(&machine, sheet);
  return needs_further == (pallets == Pallets::further) && pools_.can_load(machine, sheet);
}

Lot* Matching::first_in_sequence(const Group& group, Pallets pallets) const {
  const BegunLot* first = nullptr;
  for (const Machine* machine : group.vacant) {
    for (const BegunLot& begun : machine->pool->begun) {
      if (!begun.was_listed && !queues_.has_sequence(group)) continue;
      if ((first == nullptr || begun.turn < first->turn) && can_load_next(begun, pallets)) first = &begun;
    }
  }
  return first != nullptr ? first->lot : nullptr;
}

void Matching::consider_begun(const Group& group, Pallets pallets, Queues::Candidate& best) {
  if (Lot* lot = first_in_sequence(group, pallets)) return consider(*lot, *lot->sheet, lot->machine, best);
  for (const Machine* machine : group.vacant) {
    for (const BegunLot& begun : machine->pool->begun) {
      if (can_load_next(begun, pallets)) consider(*begun.lot, *begun.lot->sheet, machine, best);
    }
  }
}

bool Matching::can_take(const Group& group, const Lot& lot) const {
  if (!queues_.takes_any(group) || !queues_.can_start(lot.kit, group.id)) return false;
  if (group.spec->charge) return charges_.leads_ready_charge(lot, group);
  return has_its_pieces(lot, *lot.sheet->on(group.id)) &&
         (group.spec->pool == 0 || first_in_sequence(group, Pallets::own) == nullptr);
}

const SetupSheet& Matching::choose_among_alternates(const Lot& lot) const {
  const SetupSheet* best = lot.sheet;
  if (can_take(floor_.groups[best->machine], lot)) return *best;
  Duration least = kNever;
  for (const SetupSheet* alternate : lot.sheet->alternates) {
    if (!can_take(floor_.groups[alternate->machine], lot)) continue;
    const Duration time =
        goes_by_changeover_ ? mean_changeover(choose_machine(*alternate), *alternate) : mean_time(lot, *alternate);
    if (time < least) std::tie(best, least) = std::pair(alternate, time);
  }
  return *best;
}

Machine& Matching::best_member(const Group& group, std::optional<int> kind) {
  const auto preference = [&](const Machine* machine) {
    return std::tuple(!machine->can_work(), kind && machine->set_up.kind != kind, machine->freed);
  };
  return group.vacant.size() == 1 ? *group.vacant.front() : *std::ranges::min(group.vacant, {}, preference);
}

Machine* Matching::choose_machine(const SetupSheet& sheet) const {
  const Group& group = floor_.groups[sheet.machine];
  if (group.spec->unlimited) return nullptr;
  if (group.vacant.size() == 1 || (group.spec->pool == 0 && !goes_by_changeover_))
    return &best_member(group, sheet.kind);
  const auto preference = [&](const Machine* machine) {
    const PalletPool* const pool = machine->pool;
    const bool can = machine->takes_new_lots() && (pool == nullptr || pools_.can_load(*machine, sheet));
    return std::tuple(!can, can && goes_by_changeover_ ? mean_changeover(machine, sheet) : kNoTime,
                      !is_set_up(machine, sheet), pool != nullptr ? -pool->free_pallets : 0,
                      pool != nullptr ? kNoTime : machine->freed);
  };
  return std::ranges::min(group.vacant, {}, preference);
}

bool Matching::is_set_up(const Machine* machine, const SetupSheet& sheet) {
  if (machine == nullptr) return false;
  return machine->pool != nullptr ? machine->pool->pallet_set_up_for(sheet) != nullptr
                                  : machine->set_up.kind == sheet.kind;
}

Duration Matching::mean_changeover(const Machine* machine, const SetupSheet& sheet) const {
  if (machine == nullptr) return sheet.mean_changeover();
  const auto has = [&](ResourceId resource) {
    const bool is_in_magazine = resource.kind == ResourceId::Kind::tool && machine->tools;
    return is_in_magazine ? machine->tools->magazine.has(ToolId(resource.index))
                          : machine->rack.has(floor_.book.pool_of(resource));
  };
  if (machine->pool == nullptr)
    return is_set_up(machine, sheet) ? kNoTime
                                     : sheet.changeover().mean + sheet.mean_extra_time(machine->set_up.family, has);
  const PoolRoom::Place place = pools_.place_for(*machine, sheet);
  const auto has_there = [&](ResourceId resource) {
    return resource.kind == ResourceId::Kind::fixture ? place.has_fixture : has(resource);
  };
  if (place.is_set_up_for(sheet)) return sheet.mean_extra_time({}, has_there);
  return sheet.changeover().mean + sheet.mean_extra_time(place.family(), has_there) +
         (sheet.prove_out != nullptr ? sheet.prove_out->mean : kNoTime);
}

Duration Matching::mean_time(const Lot& lot, const SetupSheet& sheet) const {
  const Machine* const machine = choose_machine(sheet);
  const Entry entry = is_set_up(machine, sheet) ? Entry::following : Entry::changing_over;
  const MeanLotTime mean = mean_lot_time(sheet, lot.pieces_left(), entry);
  if (sheet.group->pool > 0) {
    // The spindle waits for the first pallet only.
    const Duration first_loading = std::min(lot.pieces_left(), sheet.pieces_per_load) * sheet.mean_loading();
    return mean_changeover(machine, sheet) + first_loading + from_seconds(mean.work_s + mean.inspection_s);
  }
  const Duration time = from_seconds(mean.total_s() + mean.inspection_s);
  return entry == Entry::following ? time : time + mean_changeover(machine, sheet) - sheet.mean_changeover();
}

}  // namespace shoptwin
