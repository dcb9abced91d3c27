#include "sim/engine/dispatch.hpp"

#include <algorithm>

#include "planner/model/mean_times.hpp"

namespace shoptwin {

Queues::Candidate Dispatch::candidate(const Group& group) {
  if (queues_.empty(group) || !group.has_room()) return {};
  return group.spec->charge ? charges_.first(group) : queues_.first(group);
}

bool Dispatch::can_take(const Group& group, const Lot& lot) const {
  return queues_.takes_any(group) && (!group.spec->charge || charges_.leads_ready_charge(lot, group));
}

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
    Queues::Candidate found = candidate(*group);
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
    const Queues::Candidate found = candidate(*group);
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
    charges_.touch_those_with_guests();
    Lot* const lot = best_to_start();
    if (lot == nullptr) return;
    start(*lot);
  }
}

Machine& Dispatch::choose_machine(const Lot& lot) {
  Group& group = floor_.groups[lot.sheet->machine];
  if (group.spec->unlimited) return floor_.add_machine(group, group.hired++, lot.key ^ lot.sheet->changeover().key);
  return best_member(group, lot.sheet->kind);
}

Duration Dispatch::mean_time(const Lot& lot, const SetupSheet& sheet) const {
  const Group& group = floor_.groups[sheet.machine];
  const Machine* machine = group.spec->unlimited ? nullptr : &best_member(group, sheet.kind);
  const Entry entry =
      machine != nullptr && machine->set_up.kind == sheet.kind ? Entry::following : Entry::changing_over;
  const MeanLotTime mean = mean_lot_time(sheet, lot.pieces_left(), entry);
  const Duration time = from_seconds(mean.total_s() + mean.inspection_s);
  if (machine == nullptr || entry == Entry::following) return time;
  const auto is_on_machine = [&](ResourceId resource) { return machine->rack.has(floor_.book.pool_of(resource)); };
  return time + sheet.mean_extra_time(machine->set_up.family, is_on_machine) - sheet.mean_extra_time_after(nullptr);
}

const SetupSheet* Dispatch::choose_group(const Lot& lot) const {
  const SetupSheet* best = lot.sheet;
  if (lot.kit == best->kit || can_take(floor_.groups[best->machine], lot)) return best;
  Duration least = kNever;
  for (const SetupSheet* alternate : lot.sheet->alternates) {
    if (!can_take(floor_.groups[alternate->machine], lot)) continue;
    if (const Duration time = mean_time(lot, *alternate); time < least)
      std::tie(best, least) = std::pair(alternate, time);
  }
  return best;
}

Machine& Dispatch::best_member(const Group& group, std::optional<int> kind) {
  const auto preference = [&](const Machine* machine) {
    return std::tuple(!machine->can_work(), kind && machine->set_up.kind != kind, machine->freed);
  };
  return group.vacant.size() == 1 ? *group.vacant.front() : *std::ranges::min(group.vacant, {}, preference);
}

void Dispatch::leave_queue(Lot& lot, GroupId to) {
  queues_.leave(lot);
  // Wherever it goes, each group that might have taken it must think again.
  if (lot.kit != lot.sheet->kit) queues_.touch_groups_of(lot);
  lot.sheet = lot.sheet->on(to);
}

void Dispatch::start(Lot& lot) {
  const Group& group = floor_.groups[choose_group(lot)->machine];
  std::vector<Lot*> company;
  if (group.spec->charge) company = charges_.company_of(lot, group);
  leave_queue(lot, group.id);
  for (Lot* other : company) leave_queue(*other, group.id);
  Machine& machine = choose_machine(lot);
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
    jobs_.begin_inspection(
        group.spec->unlimited ? floor_.add_machine(group, group.hired++, owner) : best_member(group, std::nullopt),
        held);
  }
}

void Dispatch::place_in_progress(const std::vector<Lot*>& lots) {
  for (Lot* lot : lots) {
    Machine& machine = choose_machine(*lot);
    machine.set_up.change_over_for(*lot->sheet);
    lot->rank = {.priority = lot->order->terms->ranking_priority(), .queued = floor_.now};
    jobs_.begin(machine, *lot, Entry::resuming, {});
  }
}

}  // namespace shoptwin
