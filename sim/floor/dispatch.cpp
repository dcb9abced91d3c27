#include "sim/floor/dispatch.hpp"

#include <algorithm>

#include "sim/floor/failures.hpp"
#include "sim/floor/tasks.hpp"

namespace shoptwin {

Queues::Candidate Dispatch::candidate(const Group& group) {
  if (queues_.empty(group) || !group.in_service()) return {};
  if (!group.spec->unlimited && std::ranges::none_of(group.members, &Machine::free)) return {};
  return queues_.first(group);
}

void Dispatch::start_lots() {
  const auto behind = [&](const auto& a, const auto& b) { return goes_before(b.first, a.first, floor_.now); };
  const auto contend = [&](const Rank& rank, Group* group) {
    contenders_.emplace_back(rank, group);
    std::ranges::push_heap(contenders_, behind);
  };
  // A start can only make another group's candidate worse, unless it also touches that group. So it is enough to look
  // at each contender again when it reaches the top.
  for (;;) {
    Queues::Candidate next;
    if (contenders_.empty() && floor_.undecided_groups.size() == 1) {
      Group& group = *floor_.undecided_groups.back();
      floor_.undecided_groups.clear();
      group.undecided = false;
      next = candidate(group);
    } else {
      for (Group* group : floor_.undecided_groups) {
        group->undecided = false;
        if (const Queues::Candidate found = candidate(*group); found.lot != nullptr) contend(found.rank, group);
      }
      floor_.undecided_groups.clear();
      if (contenders_.empty()) return;
      std::ranges::pop_heap(contenders_, behind);
      const auto [expected, group] = contenders_.back();
      contenders_.pop_back();
      next = candidate(*group);
      if (next.lot != nullptr && goes_before(expected, next.rank, floor_.now)) {
        contend(next.rank, group);
        continue;
      }
    }
    if (next.lot != nullptr) start(*next.lot);
  }
}

Machine& Dispatch::choose_machine(Group& group, const Lot& lot) {
  if (group.spec->unlimited) {
    Machine& machine = floor_.add_machine(group, group.hired++);
    wind_up_failures(floor_, machine, lot.key ^ lot.sheet->lines.front().key);
    return machine;
  }
  const auto merit = [&](const Machine* machine) {
    return std::tuple(machine->lot != nullptr, !machine->can_work(), machine->set_up_for != lot.sheet->kind,
                      machine->freed);
  };
  Machine* best = group.members.front();
  for (Machine* machine : group.members) {
    if (machine->lot == nullptr && merit(machine) < merit(best)) best = machine;
  }
  return *best;
}

void Dispatch::occupy(Machine& machine, Lot& lot) {
  floor_.touch(machine);
  floor_.touch(*machine.group);
  accounting_.book(machine, floor_.now);
  machine.lot = &lot;
  machine.pieces_taken = lot.pieces;
  lot.where = Lot::Where::machine;
  const Copy* scarce = tooling_.take(machine, floor_.book.kits()[lot.sheet->kit]);
  if (!floor_.keep.visits || !lot.order->named) return;

  Visit visit{lot.order->named, lot.number, lot.setup, machine.group->id, machine.member, lot.rank.queued, floor_.now};
  visit.previous = std::exchange(lot.visit, count_of(floor_.result.visits));
  visit.subject = static_cast<int>(machine.group->id.index());
  if (machine.freed > visit.queued) visit.blocker = machine.last_visit;
  if (scarce != nullptr && scarce->since > std::max(machine.freed, visit.queued)) {
    const bool fixture = floor_.book.holds_fixtures(scarce->pool);
    visit.blocker = scarce->last_visit;
    visit.wait = fixture ? Cause::fixture : Cause::tool;
    visit.subject = fixture ? scarce->pool : static_cast<int>(floor_.book.tool_of(scarce->pool).index());
  }
  floor_.result.visits.push_back(visit);
}

void Dispatch::start(Lot& lot) {
  Machine& machine = choose_machine(floor_.groups[lot.sheet->machine], lot);
  const bool changeover = machine.set_up_for != lot.sheet->kind;
  queues_.leave(lot);
  occupy(machine, lot);
  if (changeover && floor_.in_window(floor_.now)) ++floor_.result.outcome.machines[machine.group->id].setups;
  begin_tasks(machine, changeover);
  next_task(floor_, machine, floor_.now);
  if (machine.task.state == MachineState::idle) end_lot(machine);
}

void Dispatch::place_in_progress(Lot& lot) {
  Machine& machine = choose_machine(floor_.groups[lot.sheet->machine], lot);
  lot.rank.queued = floor_.now;
  occupy(machine, lot);
  resume_tasks(machine);
  next_task(floor_, machine, floor_.now);
  if (machine.task.state == MachineState::idle) end_lot(machine);
}

void Dispatch::end_lot(Machine& machine) {
  Lot& lot = *machine.lot;
  accounting_.book(machine, floor_.now);
  crews_.release(machine);
  machine.lot = nullptr;
  machine.task = {};
  machine.running = false;
  machine.freed = floor_.now;
  machine.last_visit = lot.visit;
  if (lot.visit >= 0) floor_.result.visits[lot.visit].end = floor_.now;
  tooling_.release(machine);
  floor_.touch(*machine.group);
  ++floor_.result.outcome.operations;
  if (floor_.ends_in_window(floor_.now)) {
    GroupOutcome& group = floor_.result.outcome.machines[machine.group->id];
    group.pieces += machine.pieces_taken - lot.done_before();
    group.scrapped += machine.pieces_taken - lot.pieces;
  }
  orders_.move_on(lot);
}

}  // namespace shoptwin
