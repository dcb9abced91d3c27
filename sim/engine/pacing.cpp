#include "sim/engine/pacing.hpp"

#include <algorithm>

#include "sim/engine/closing.hpp"

namespace shoptwin {
namespace {

bool has_left(const Machine& machine) { return !machine.job && machine.group->spec->unlimited; }

MachineState why_standing(const Machine& machine) {
  if (!machine.group->phase->open || machine.presence == Presence::absent) return MachineState::closed;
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
    } else if (machine->progress && machine->job) {
      set_going_load_by_load(*machine, *machine->job);
    } else {
      set_going(*machine);
    }
  }
  floor_.touched.clear();
}

void Pacing::touch_those_asking() {
  for (; asking_.instant() == floor_.now; asking_.pop()) floor_.touch(*floor_.machines[asking_.index()]);
}

bool Pacing::answer_at_once(Machine& machine) {
  if (asking_.instant() == floor_.now || crews_.next_return() == floor_.now || !machine.job || machine.job->person)
    return false;
  Job& job = *machine.job;
  machine.between_tasks = false;
  const bool may_be_steady = job.task.step == machine.steady_load.first;
  if (!(may_be_steady ? crews_.serve(machine, job, machine.steady_load.crews) : crews_.serve(machine, job))) {
    crews_.wait_for_person(machine, job);
  } else if (may_be_steady && run_steady_load(machine, job)) {
    return true;
  }
  set_going(machine);
  return true;
}

// Most of a tended shop's time is spent here, so what it calls is inlined, but for the rare paths that say otherwise.
[[gnu::flatten]] bool Pacing::run_steady_load(Machine& machine, Job& job) {
  const SteadyLoad& load = machine.steady_load;
  const Instant loaded = floor_.now + load.loading;
  const Instant end = loaded + load.cycle;
  const bool is_undisturbed = end < steady_until(*machine.group) && loaded < crews_.shift(job.person).until &&
                              end - floor_.now < machine.health.until_change(true);
  if (!is_undisturbed || !Accounting::can_sum_until(machine, end) || machine.set_up.position != load.position ||
      !job.begins(load, floor_))
    return false;
  accounting_.book_steady_load(machine, job.person);
  crews_.free_from(job, loaded);
  machine.health.let_pass(end - floor_.now, true);
  machine.since = end;
  job.skip_load(load, floor_, end);
  ask_or_end(machine, job);
  return true;
}

void Pacing::ask_or_end(Machine& machine, const Job& job) {
  machine.running = false;
  machine.between_tasks = true;
  if (job.has_task()) return asking_.set(machine.index, machine.since);
  machine.ticket = floor_.clock.set(machine.since, {Event::Kind::machine, machine.index});
}

void Pacing::hand_over_until_next_event() {
  for (;;) {
    const Instant next = std::min(asking_.instant(), crews_.next_return());
    if (next == kNever || next >= floor_.clock.next()) return;
    floor_.now = next;
    if (asking_.instant() == next) {
      Machine& machine = *floor_.machines[asking_.index()];
      asking_.pop();
      if (answer_at_once(machine)) continue;
      floor_.touch(machine);
      touch_those_asking();
    }
    for (Machine* machine : floor_.touched) {
      machine->between_tasks = false;
      if (machine->job) crews_.ask_for_other_hands(*machine, *machine->job);
    }
    crews_.serve_those_waiting();
    set_going();
  }
}

void Pacing::stop_at_next_hand_over() {
  const Instant next = std::min(asking_.instant(), crews_.next_return_of_anybody());
  const bool has_earlier_stop = next_stop_ > floor_.now && next_stop_ <= next;
  if (next == kNever || has_earlier_stop) return;
  floor_.clock.set(next_stop_ = next, {Event::Kind::hand_over, 0});
}

void Pacing::dismiss(Machine& machine) {
  std::vector<Machine*>& members = machine.group->members;
  members.back()->place = machine.place;
  members[machine.place] = members.back();
  members.pop_back();
  floor_.machine_store.give_back(machine);
}

Instant Pacing::steady_until(const Group& group) const {
  return std::min(std::min(group.phase->until, group.next_service), floor_.last_instant);
}

void Pacing::set_going(Machine& machine) {
  assert(machine.since == floor_.now && machine.ticket == EventClock::kNoTicket);
  Duration work = kNever;
  Instant undisturbed{};
  machine.running = false;
  if (machine.job && machine.can_work() && machine.job->same_hands()) {
    if (machine.job->task.step == machine.steady_load.first && run_steady_load(machine, *machine.job)) return;
    undisturbed = run_ahead(machine, *machine.job);
    if (machine.between_tasks) return ask_or_end(machine, *machine.job);
    work = machine.job->task.left;
  } else if (machine.free()) {
    if (machine.health.until_change(false) == kNever) return;
    undisturbed = steady_until(*machine.group);
  } else {
    undisturbed = steady_until(*machine.group);
    accounting_.enter(machine, why_standing(machine), floor_.now);
    machine.running = machine.job && machine.job->task.goes_by_the_clock();
    if (machine.running) work = machine.job->task.left;
  }
  const Duration health = machine.in_service() ? machine.health.until_change(machine.running) : kNever;
  const Instant due = machine.since + std::min(work, health);
  if (due <= undisturbed) machine.ticket = floor_.clock.set(due, {Event::Kind::machine, machine.index});
}

void Pacing::set_going_load_by_load(Machine& machine, const Job& job) {
  LoadProgress& progress = *machine.progress;
  const Job* const loader = machine.loader();
  accounting_.book(machine, floor_.now);
  machine.past_closing = runs_past_closing(floor_, machine);
  progress.loader_runs = loader != nullptr && loader->has_task() && loader->same_hands() && machine.can_work();
  // While the machine waits for a pallet, its state is that of the loading.
  const Job& shown = loader != nullptr && !job.has_task() && progress.hold == Hold::none ? *loader : job;
  MachineState state = !machine.can_work() && !machine.past_closing ? why_standing(machine)
                       : !shown.has_task()                          ? MachineState::held
                       : shown.same_hands()                         ? shown.task.step->state
                                                                    : MachineState::waiting_crew;
  progress.held_for = progress.hold;
  progress.awaited = shown.task.step;
  Duration steady = kNever;
  if (state == MachineState::waiting_crew && must_fit(machine)) {
    // Nobody has come at the last instant, so from the next it is too late.
    steady = latest_start(floor_, machine) - floor_.now;
    if (steady == kNoTime)
      std::tie(state, progress.held_for, steady) = std::tuple(MachineState::held, Hold::shift, Duration(1));
  }
  if (state != MachineState::held) progress.held_for = Hold::none;
  accounting_.enter(machine, state, floor_.now);
  machine.running = is_busy(state) || (job.has_task() && job.task.goes_by_the_clock());
  if (machine.running && job.has_task()) steady = job.task.left;
  if (loader != nullptr && progress.loader_runs) steady = std::min(steady, loader->task.left);
  if (machine.in_service() || machine.past_closing)
    steady = std::min(steady, machine.health.until_change(machine.running));
  if (steady != kNever) machine.ticket = floor_.clock.set(floor_.now + steady, {Event::Kind::machine, machine.index});
}

Instant Pacing::run_ahead(Machine& machine, Job& job) {
  machine.running = true;
  const Instant in_service_until = steady_until(*machine.group);
  Instant undisturbed = job.person ? std::min(in_service_until, crews_.shift(job.person).until) : in_service_until;
  for (;;) {
    accounting_.enter(machine, job.task.step->state, machine.since);
    const Duration room = std::min(undisturbed - machine.since, machine.health.until_change(true));
    if (job.task.left >= room) return undisturbed;
    const Duration length = job.task.left + job.skip_alike_pieces(floor_, room - job.task.left);
    machine.since += length;
    machine.health.let_pass(length, true);
    job.next_task(floor_, machine, machine.since);
    if (!job.has_task()) break;
    if (job.same_hands()) continue;
    if (job.task.crews() != nullptr) break;
    accounting_.book(machine, machine.since);
    crews_.free_from(job, machine.since);
    undisturbed = in_service_until;
  }
  machine.between_tasks = true;
  return undisturbed;
}

}  // namespace shoptwin
