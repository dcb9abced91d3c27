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

void Jobs::begin(Machine& machine, Lot& lot, Entry entry, std::span<Lot* const> company) {
  occupy(machine);
  const bool goes_load_by_load = lot.sheet->goes_load_by_load || lot.transfers.more_to_come;
  Job& job = goes_load_by_load ? Loads::make_job(machine, lot, entry, {company.begin(), company.end()})
                               : machine.job.emplace(lot, lot_steps_after(entry, *lot.sheet), lot.sheet->piece_steps,
                                                     Job::Pace::straight_through);
  visits_.begin(machine, lot, resources_.take(machine, lot, entry));
  if (goes_load_by_load) {
    for (Lot* other : company) visits_.begin(machine, *other, {});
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

void Jobs::go_on_with_woken() {
  // The list grows meanwhile.
  std::size_t next = 0;
  while (next < floor_.woken.size()) {
    Machine& machine = *floor_.woken[next++];
    if (machine.pool != nullptr) {
      pools_.go_on(machine);
    } else if (machine.job && !loads_.go_on(machine, *machine.job)) {
      end(machine, *machine.job);
    }
  }
  floor_.woken.clear();
}

void Jobs::vacate(Machine& machine) {
  accounting_.close(machine);
  resources_.give_back(machine);
  machine.job.reset();
  machine.progress.reset();
  if (!machine.group->spec->unlimited) machine.group->add_vacant(machine);
  machine.running = machine.past_closing = false;
  machine.freed = floor_.now;
  machine.go_if_leaving();
  floor_.touch(*machine.group);
}

void Jobs::free_of(Machine& machine, Lot& lot) {
  machine.last_visit = lot.visit;
  vacate(machine);
  visits_.end(machine, lot);
}

void Jobs::end(Machine& machine, const Job& job) {
  assert(machine.touched && !job.has_task());
  Lot& lot = *job.lot;
  if (!machine.progress) return free_of(machine, lot);
  if (machine.progress->inspects_for != nullptr) {
    loads_.end_inspection(machine);
    return vacate(machine);
  }
  visits_.note_charge(machine, job);
  const std::vector<Lot*> company = machine.progress->company;
  free_of(machine, lot);
  for (Lot* other : company) visits_.end(machine, *other);
}

void Jobs::finish() {
  for (Machine* machine : floor_.machines) {
    if (!machine->job || machine->pool != nullptr) continue;
    visits_.break_off(*machine, *machine->job->lot, machine->job->load_begin());
    if (!machine->progress) continue;
    for (const Lot* other : machine->progress->company) visits_.note_departure(*machine, *other, 0);
    // The clock has dropped its events by now.
    machine->ticket = EventClock::kNoTicket;
    floor_.touch(*machine);
    visits_.note_charge(*machine, *machine->job);
  }
}

}  // namespace shoptwin
