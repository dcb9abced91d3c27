#include "sim/floor/pacing.hpp"

#include <algorithm>

namespace shoptwin {
namespace {

bool has_left(const Machine& machine) { return !machine.job && machine.group->spec->unlimited; }

MachineState why_standing(const Machine& machine) {
  if (!machine.group->phase->open) return MachineState::closed;
  if (!machine.in_service()) return MachineState::maintenance;
  return machine.health.is_down() ? MachineState::down : MachineState::waiting_crew;
}

}  // namespace

void Pacing::fail_or_recover() {
  for (Machine* machine : floor_.touched) {
    if (has_left(*machine)) continue;
    const bool fails = machine->health.fail();
    if (fails && floor_.in_window(floor_.now)) ++floor_.result.outcome.machines[machine->group->id].failures;
    if (machine->health.recover() || fails) floor_.touch(*machine->group);
  }
}

void Pacing::set_going() {
  for (Machine* machine : floor_.touched) {
    machine->touched = false;
    if (has_left(*machine)) {
      dismiss(*machine);
    } else {
      set_going(*machine);
    }
  }
  floor_.touched.clear();
}

void Pacing::dismiss(Machine& machine) {
  std::vector<Machine*>& members = machine.group->members;
  members.back()->place = machine.place;
  members[machine.place] = members.back();
  members.pop_back();
  floor_.machine_store.give_back(machine);
}

void Pacing::set_going(Machine& machine) {
  assert(machine.since == floor_.now && machine.ticket == EventClock::kNoTicket);
  const Group& group = *machine.group;
  // The next that anything from outside can change for this machine; it is touched then.
  Instant undisturbed = std::min({group.phase->until, group.next_service, floor_.last_instant});
  if (machine.person()) undisturbed = std::min(undisturbed, crews_.shift(machine.person()).until);
  Duration work = kNever;
  machine.running = false;
  if (machine.job && machine.can_work() && machine.job->same_hands()) {
    run_ahead(machine, *machine.job, undisturbed);
    work = machine.between_tasks ? kNoTime : machine.job->task.left;
  } else if (!machine.free()) {
    accounting_.enter(machine, why_standing(machine), floor_.now);
    machine.running = machine.job && machine.job->task.goes_by_the_clock();
    if (machine.running) work = machine.job->task.left;
  }
  const Duration health = machine.in_service() ? machine.health.until_change(machine.running) : kNever;
  const Instant due = machine.since + std::min(work, health);
  if (due <= undisturbed) machine.ticket = floor_.clock.set(due, {Event::Kind::machine, machine.index});
}

void Pacing::run_ahead(Machine& machine, Job& job, Instant undisturbed) {
  machine.running = true;
  for (;;) {
    accounting_.enter(machine, job.task.step->state, machine.since);
    const Duration length = job.task.left;
    if (machine.since + length >= undisturbed || length >= machine.health.until_change(true)) return;
    machine.since += length;
    machine.health.let_pass(length, true);
    job.next_task(floor_, machine, machine.since);
    if (job.is_done() || !job.same_hands()) break;
  }
  machine.running = false;
  machine.between_tasks = true;
}

}  // namespace shoptwin
