#include "sim/engine/jobs.hpp"

#include <algorithm>

namespace shoptwin {

void Jobs::occupy(Machine& machine) {
  assert(!machine.job);
  floor_.touch(machine);
  floor_.touch(*machine.group);
  accounting_.book(machine, floor_.now);
  std::erase(machine.group->vacant, &machine);
}

void Jobs::take_on(Machine& machine, Lot& lot, const Handover& last) {
  assert(lot.pieces_left() > 0);
  lot.where = Lot::Where::machine;
  lot.machine = &machine;
  lot.scrapped_here = 0;
  lot.taken_on = floor_.now;
  if (floor_.keep.visits && lot.order->named) note_visit(machine, lot, last);
}

void Jobs::begin(Machine& machine, Lot& lot, Entry entry, std::span<Lot* const> company) {
  occupy(machine);
  const bool goes_load_by_load = lot.sheet->goes_load_by_load || lot.transfers.more_to_come;
  Job& job = goes_load_by_load ? Loads::make_job(machine, lot, entry, {company.begin(), company.end()})
                               : machine.job.emplace(lot, lot_steps_after(entry, *lot.sheet), lot.sheet->piece_steps,
                                                     Job::Pace::straight_through);
  take_on(machine, lot, resources_.take(machine, lot));
  if (goes_load_by_load) {
    for (Lot* other : company) take_on(machine, *other, {});
    machine.progress->since = floor_.now;
    floor_.wake(machine);
  } else {
    machine.steady_load.first = nullptr;
    if (lot.pieces > lot.sheet->pieces_per_load) machine.steady_load = SteadyLoad::of(*lot.sheet);
    job.next_task(floor_, machine, floor_.now);
    if (!job.has_task()) end(machine, job);
  }
  go_on();
}

void Jobs::begin_inspection(Machine& inspector, Machine& held) {
  occupy(inspector);
  loads_.make_inspection(inspector, held);
  floor_.wake(inspector);
  go_on();
}

void Jobs::note_visit(const Machine& machine, Lot& lot, const Handover& last) {
  Visit visit{lot.order->named, lot.number, lot.setup, machine.group->id, machine.member, lot.rank.queued, floor_.now};
  visit.previous = std::exchange(lot.visit, count_of(floor_.result.visits));
  visit.subject = static_cast<int>(machine.group->id.index());
  if (machine.freed > visit.queued) visit.blocker = machine.last_visit;
  if (last.from_visit >= 0 && last.since > std::max(machine.freed, visit.queued))
    std::tie(visit.blocker, visit.wait, visit.subject) =
        std::tuple(last.from_visit, last.what.cause, last.what.subject);
  floor_.result.visits.push_back(visit);
}

Stretch Jobs::occupancy_of(const Machine& machine, const Lot& lot) const {
  return {lot.taken_on,
          floor_.now,
          machine.member,
          lot.order->source,
          lot.number_in_timeline(),
          static_cast<std::uint16_t>(machine.group->id.index()),
          static_cast<std::uint16_t>(lot.setup)};
}

void Jobs::note_departure(const Machine& machine, const Lot& lot, int good) {
  if (floor_.keep.departures)
    floor_.result.departures.push_back(
        {occupancy_of(machine, lot), lot.order->route->part, lot.number, good, lot.scrapped_here});
}

void Jobs::note_charge(const Machine& machine, const Job& job) {
  if (!machine.group->spec->charge || !floor_.keep.timeline) return;
  const auto note = [&](const Lot* lot) {
    floor_.result.charged_lots.push_back({occupancy_of(machine, *lot), lot->pieces_left() + lot->scrapped_here});
  };
  note(job.lot);
  std::ranges::for_each(machine.progress->company, note);
}

void Jobs::go_on_with_woken() {
  // The list grows meanwhile.
  std::size_t next = 0;
  while (next < floor_.woken.size()) {
    Machine& machine = *floor_.woken[next++];
    if (machine.job && !loads_.go_on(machine, *machine.job)) end(machine, *machine.job);
  }
  floor_.woken.clear();
}

void Jobs::vacate(Machine& machine) {
  accounting_.close(machine);
  resources_.give_back(machine);
  machine.job.reset();
  machine.progress.reset();
  if (std::vector<Machine*>& vacant = machine.group->vacant; !machine.group->spec->unlimited)
    vacant.insert(std::ranges::upper_bound(vacant, machine.member, {}, &Machine::member), &machine);
  machine.running = machine.past_closing = false;
  machine.freed = floor_.now;
  floor_.touch(*machine.group);
}

void Jobs::take_off(const Machine& machine, Lot& lot) {
  lot.machine = nullptr;
  if (lot.visit >= 0) floor_.result.visits[lot.visit].end = floor_.now;
  note_departure(machine, lot, lot.pieces_left());
  ++floor_.result.outcome.operations;
  floor_.result.work_done_s +=
      lot.sheet->least_lot_s + lot.sheet->least_piece_s * (lot.pieces_left() + lot.scrapped_here);
  if (floor_.ends_in_window(floor_.now)) {
    GroupOutcome& group = floor_.result.outcome.machines[machine.group->id];
    group.pieces += lot.pieces_left() + lot.scrapped_here;
    group.scrapped += lot.scrapped_here;
  }
  transfers_.send_on(lot);
}

void Jobs::free_of(Machine& machine, Lot& lot) {
  machine.last_visit = lot.visit;
  vacate(machine);
  take_off(machine, lot);
}

void Jobs::end(Machine& machine, const Job& job) {
  assert(machine.touched && !job.has_task());
  Lot& lot = *job.lot;
  if (!machine.progress) return free_of(machine, lot);
  if (machine.progress->inspects_for != nullptr) {
    loads_.end_inspection(machine);
    return vacate(machine);
  }
  note_charge(machine, job);
  const std::vector<Lot*> company = machine.progress->company;
  free_of(machine, lot);
  for (Lot* other : company) take_off(machine, *other);
}

void Jobs::finish() {
  for (Machine* machine : floor_.machines) {
    if (!machine->job) continue;
    const Lot& lot = *machine->job->lot;
    const int through = std::max(0, machine->job->load_begin() - lot.done_before(lot.setup));
    floor_.result.work_done_s += lot.sheet->least_piece_s * std::min(through, lot.pieces_left() + lot.scrapped_here);
    if (!machine->progress || machine->progress->inspects_for == nullptr)
      note_departure(*machine, lot, std::clamp(through - lot.scrapped_here, 0, lot.pieces_left()));
    if (!machine->progress) continue;
    for (const Lot* other : machine->progress->company) note_departure(*machine, *other, 0);
    // The clock has dropped its events by now.
    machine->ticket = EventClock::kNoTicket;
    floor_.touch(*machine);
    note_charge(*machine, *machine->job);
  }
}

}  // namespace shoptwin
