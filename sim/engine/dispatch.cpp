#include "sim/engine/dispatch.hpp"

#include <algorithm>

namespace shoptwin {

bool Dispatch::Behind::operator()(const Contender& a, const Contender& b) const {
  return goes_before(b.rank, a.rank, now);
}

void Dispatch::contend(Queues::Candidate found, Group& group) {
  contenders_.push_back({*found.rank, &group});
  std::ranges::push_heap(contenders_, Behind{floor_.now});
}

Lot* Dispatch::best_to_start() {
  Queues::Candidate best;
  Group* its_group = nullptr;
  for (Group* group : floor_.undecided_groups) {
    group->undecided = false;
    Queues::Candidate found = matching_.candidate(*group);
    if (found.lot == nullptr) continue;
    if (best.lot == nullptr || goes_before(*found.rank, *best.rank, floor_.now)) {
      std::swap(found, best);
      std::swap(group, its_group);
    }
    if (found.lot != nullptr) contend(found, *group);
  }
  floor_.undecided_groups.clear();
  // A start can only make another group's candidate worse, unless it also touches that group. So it is enough to look
  // at a contender again when it seems to be the best.
  while (!contenders_.empty() &&
         (best.lot == nullptr || goes_before(contenders_.front().rank, *best.rank, floor_.now))) {
    std::ranges::pop_heap(contenders_, Behind{floor_.now});
    Group* group = contenders_.back().group;
    contenders_.pop_back();
    const Queues::Candidate found = matching_.candidate(*group);
    if (found.lot == nullptr) continue;
    if (best.lot == nullptr || goes_before(*found.rank, *best.rank, floor_.now)) {
      if (best.lot != nullptr) contend(best, *its_group);
      std::tie(best, its_group) = std::pair(found, group);
    } else {
      contend(found, *group);
    }
  }
  return best.lot;
}

void Dispatch::start_in_rank_order() {
  for (;;) {
    if (!loads_.awaiting_inspection().empty()) start_inspections();
    matching_.touch_those_with_guests();
    Lot* const lot = best_to_start();
    if (lot == nullptr) return;
    start(*lot);
  }
}

Machine& Dispatch::choose_machine(const Lot& lot) {
  if (Machine* machine = matching_.choose_machine(*lot.sheet)) return *machine;
  Group& group = floor_.groups[lot.sheet->machine];
  return floor_.add_machine(group, group.hired++, lot.key ^ lot.sheet->changeover().key);
}

bool Dispatch::fill_up_pools() {
  Queues::Candidate best;
  for (const Group* group : floor_.changed_groups) {
    if (group->spec->pool == 0) continue;
    const Queues::Candidate found = matching_.candidate_for_further_pallet(*group);
    if (found.lot != nullptr && (best.lot == nullptr || goes_before(*found.rank, *best.rank, floor_.now))) best = found;
  }
  if (best.lot == nullptr) return pools_.close_a_tombstone();
  stations_.load_next(*best.lot->machine->pool, *best.lot);
  return true;
}

void Dispatch::leave_queue(Lot& lot, GroupId to) {
  queues_.leave(lot);
  // Wherever it goes, each group that might have taken it must think again.
  if (!floor_.book.kits()[lot.kit].alternates.empty()) queues_.touch_groups_of(lot);
  lot.sheet = lot.sheet->on(to);
}

void Dispatch::start(Lot& lot) {
  if (lot.where == Lot::Where::machine) {
    stations_.load_next(*lot.machine->pool, lot);
    return jobs_.go_on();
  }
  const Group& group = floor_.groups[matching_.choose_group(lot).machine];
  const bool is_listed = !lot.seat;
  std::vector<Lot*> company;
  if (group.spec->charge) company = charges_.company_of(lot, group);
  leave_queue(lot, group.id);
  for (Lot* other : company) leave_queue(*other, group.id);
  Machine& machine = choose_machine(lot);
  if (machine.pool != nullptr) {
    stations_.begin(*machine.pool, lot, is_listed);
    return jobs_.go_on();
  }
  assert(machine.free());
  const bool changeover = machine.set_up.kind != lot.sheet->kind;
  if (changeover && floor_.in_window(floor_.now)) ++floor_.result.outcome.machines[group.id].setups;
  jobs_.begin(machine, lot, changeover ? Entry::changing_over : Entry::following, company);
}

void Dispatch::start_inspections() {
  const auto inspector_of = [&](const Machine* held) -> Group& {
    return floor_.groups[held->group->spec->inspector()];
  };
  // One that takes no time can bring on others, so each start is followed by a new look.
  for (;;) {
    const std::vector<Machine*>& waiting = loads_.awaiting_inspection();
    const auto next = std::ranges::find_if(waiting, [&](const Machine* held) { return inspector_of(held).has_room(); });
    if (next == waiting.end()) return;
    Machine& held = **next;
    Group& group = inspector_of(&held);
    const std::uint64_t owner = held.lot()->key ^ held.lot()->sheet->inspection->key;
    jobs_.begin_inspection(group.spec->unlimited ? floor_.add_machine(group, group.hired++, owner)
                                                 : Matching::best_member(group, std::nullopt),
                           held);
  }
}

void Dispatch::place_in_progress(const std::vector<Lot*>& lots) {
  for (Lot* lot : lots) {
    Group& group = floor_.groups[lot->sheet->machine];
    if (group.spec->pool > 0) {
      // It has yet to compete for the station, where it goes before all lots of its priority that have not begun.
      queues_.rank(*lot);
      lot->rank.preference = lot->rank_if_set_up.preference = -1;
      const auto lots_begun = [](const Machine* one) { return one->pool->begun.size(); };
      const auto present = std::span(group.members).first(group.spec->count_at(kNoTime));
      stations_.resume(*std::ranges::min(present, {}, lots_begun)->pool, *lot);
      continue;
    }
    // No rule of dispatch chose its machine.
    Machine& machine = group.spec->unlimited ? choose_machine(*lot) : Matching::best_member(group, lot->sheet->kind);
    machine.set_up.change_over_for(*lot->sheet);
    lot->rank = {.priority = lot->order->terms->ranking_priority(), .queued = floor_.now};
    jobs_.begin(machine, *lot, Entry::resuming, {});
  }
}

}  // namespace shoptwin
