#include "sim/floor/dispatch.hpp"

#include <algorithm>

#include "sim/mean_times.hpp"

namespace shoptwin {

Queues::Candidate Dispatch::candidate(const Group& group) {
  return !queues_.empty(group) && group.has_room() ? queues_.first(group) : Queues::Candidate();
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
        if (const Queues::Candidate found = candidate(*group); found.lot != nullptr) contend(found.rank(), group);
      }
      floor_.undecided_groups.clear();
      if (contenders_.empty()) return;
      std::ranges::pop_heap(contenders_, behind);
      const auto [expected, group] = contenders_.back();
      contenders_.pop_back();
      next = candidate(*group);
      if (next.lot != nullptr && goes_before(expected, next.rank(), floor_.now)) {
        contend(next.rank(), group);
        continue;
      }
    }
    if (next.lot != nullptr) start(*next.lot);
  }
}

Machine& Dispatch::choose_machine(const Lot& lot) {
  Group& group = floor_.groups[lot.sheet->machine];
  if (group.spec->unlimited) return floor_.add_machine(group, group.hired++, lot.key ^ lot.sheet->changeover().key);
  return best_member(group, *lot.sheet);
}

Duration Dispatch::mean_time(const Lot& lot, const SetupSheet& sheet) const {
  const Group& group = floor_.groups[sheet.machine];
  const SetUp present = group.spec->unlimited ? SetUp() : best_member(group, sheet).set_up;
  const Entry entry = present.kind == sheet.kind ? Entry::following : Entry::changing_over;
  Duration time = from_seconds(mean_stay(sheet, {.sure = lot.pieces_left()}, entry).total_s());
  const RandomDuration* change = group.spec->family_change(present.family, sheet.family);
  if (change != nullptr && entry == Entry::changing_over) time += at_efficiency(change->mean(), group.spec->efficiency);
  return time;
}

const SetupSheet* Dispatch::choose_group(const Lot& lot) const {
  const SetupSheet* best = lot.sheet;
  if (lot.kit == best->kit || queues_.takes_any(floor_.groups[best->machine])) return best;
  Duration least = kNever;
  for (const SetupSheet* alternate : lot.sheet->alternates) {
    if (!queues_.takes_any(floor_.groups[alternate->machine])) continue;
    if (const Duration time = mean_time(lot, *alternate); time < least)
      std::tie(best, least) = std::pair(alternate, time);
  }
  return best;
}

Machine& Dispatch::best_member(const Group& group, const SetupSheet& sheet) {
  const auto merit = [&](const Machine* machine) {
    return std::tuple(!machine->can_work(), machine->set_up.kind != sheet.kind, machine->freed);
  };
  return *std::ranges::min(group.vacant, {}, merit);
}

void Dispatch::begin_job(Machine& machine, Lot& lot, Entry entry) {
  assert(!machine.job && lot.pieces_left() > 0);
  floor_.touch(machine);
  floor_.touch(*machine.group);
  accounting_.book(machine, floor_.now);
  std::erase(machine.group->vacant, &machine);
  Job& job = machine.job.emplace(lot, entry);
  lot.where = Lot::Where::machine;
  const Copy* scarce = tooling_.take(machine, floor_.book.kits()[lot.sheet->kit]);
  if (floor_.keep.visits && lot.order->named) note_visit(machine, lot, scarce);
  job.next_task(floor_, machine, floor_.now);
  if (job.is_done()) end_job(machine, job);
}

void Dispatch::note_visit(const Machine& machine, Lot& lot, const Copy* scarce) {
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
  const SetupSheet* sheet = choose_group(lot);
  queues_.leave(lot);
  // Wherever it goes, each group that might have taken it must think again.
  if (lot.kit != lot.sheet->kit) {
    floor_.touch(floor_.groups[lot.sheet->machine]);
    for (const SetupSheet* alternate : lot.sheet->alternates) floor_.touch(floor_.groups[alternate->machine]);
  }
  lot.sheet = sheet;
  Machine& machine = choose_machine(lot);
  assert(machine.free());
  const bool changeover = machine.set_up.kind != lot.sheet->kind;
  if (changeover && floor_.in_window(floor_.now)) ++floor_.result.outcome.machines[machine.group->id].setups;
  begin_job(machine, lot, changeover ? Entry::changing_over : Entry::following);
}

void Dispatch::place_in_progress(Lot& lot) {
  Machine& machine = choose_machine(lot);
  machine.set_up = SetUp::for_sheet(*lot.sheet);
  lot.rank.queued = floor_.now;
  begin_job(machine, lot, Entry::resuming);
}

void Dispatch::end_job(Machine& machine, const Job& job) {
  assert(machine.touched && job.is_done());
  Lot& lot = *job.lot;
  const int pieces_taken = job.pieces_taken();
  accounting_.close(machine);
  crews_.release(machine);
  machine.job.reset();
  if (std::vector<Machine*>& vacant = machine.group->vacant; !machine.group->spec->unlimited)
    vacant.insert(std::ranges::upper_bound(vacant, machine.member, {}, &Machine::member), &machine);
  machine.running = false;
  machine.freed = floor_.now;
  machine.last_visit = lot.visit;
  if (lot.visit >= 0) floor_.result.visits[lot.visit].end = floor_.now;
  tooling_.release(machine);
  floor_.touch(*machine.group);
  ++floor_.result.outcome.operations;
  if (floor_.ends_in_window(floor_.now)) {
    GroupOutcome& group = floor_.result.outcome.machines[machine.group->id];
    group.pieces += pieces_taken - lot.done_before(lot.setup);
    group.scrapped += pieces_taken - lot.pieces;
  }
  orders_.move_on(lot);
}

}  // namespace shoptwin
