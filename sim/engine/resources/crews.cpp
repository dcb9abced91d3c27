#include "sim/engine/resources/crews.hpp"

#include <algorithm>

namespace shoptwin {

Crews::Crews(FloorState& floor, Accounting& accounting) : floor_(floor), accounting_(accounting) {
  for (const Crew& crew : floor.shop.crews) people_.add({&floor.phases[crew.calendar], FreePeople(crew.count)});
  accounting.blame(MachineState::waiting_crew, *this);
}

void Crews::book_wait(const Machine& machine, Period span, TimeAccount& account) {
  const std::vector<CrewId>* crews = machine.progress ? machine.progress->awaited
                                     : machine.job    ? machine.job->task.crews()
                                                      : nullptr;
  while (crews != nullptr && span.from < span.to) {
    int blamed = kNobodyOnShift;
    Instant until = span.to;
    for (const CrewId crew : *crews) {
      const Calendar::Phase shift = floor_.phase_at(floor_.shop.crews[crew].calendar, span.from);
      until = std::min(until, shift.until);
      if (shift.open && blamed == kNobodyOnShift) blamed = static_cast<int>(crew.index());
    }
    charge(account, Cause::crew, blamed, until - span.from);
    span.from = until;
  }
}

bool Crews::served_before(const Call& a, const Call& b) {
  if (a.priority != b.priority) return a.priority > b.priority;
  if (a.since != b.since) return a.since < b.since;
  const auto place = [](const Call& call) {
    return std::tuple(call.machine->group->id, call.machine->member, call.job == call.machine->loader());
  };
  return place(a) < place(b);
}

void Crews::release(Machine& machine, Job& job) {
  if (!job.person) return;
  assert(machine.touched);
  accounting_.book(machine, floor_.now);
  people_[std::exchange(job.person, {})].free.add(floor_.now);
}

void Crews::await_returns() {
  Instant earliest = kNever;
  for (const CrewId crew : awaited_) {
    const People& people = people_[crew];
    // Written so that it compiles without branches, which could not be predicted here.
    const int usable_calls = people.calls * static_cast<int>(people.shift->open);
    earliest = std::min(earliest, std::max(people.free.first(), kNever * static_cast<int>(usable_calls == 0)));
  }
  next_return_ = earliest;
}

void Crews::wait_for_person(Machine& machine, Job& job) {
  assert(job.lot->rank.priority == job.lot->order->terms->ranking_priority());
  const Call call{&machine, &job, job.task.crews(), job.lot->rank.priority, job.task.next_since};
  // Most come last.
  auto place = calls_.insert(calls_.end(), call);
  for (; place != calls_.begin() && served_before(call, *(place - 1)); --place) std::iter_swap(place, place - 1);
  for (const CrewId crew : *call.crews) {
    People& people = people_[crew];
    ++people.calls;
    if (!std::exchange(people.is_listed, true)) awaited_.push_back(crew);
    if (people.shift->open) next_return_ = std::min(next_return_, people.free.first());
  }
}

void Crews::forget(const Call& call) {
  for (const CrewId crew : *call.crews) --people_[crew].calls;
}

bool Crews::serve(Machine& machine, Job& job, std::span<const CrewId> crews) {
  for (const CrewId crew : crews) {
    People& people = people_[crew];
    if (!people.shift->open || people.free.first() > floor_.now) continue;
    accounting_.book(machine, floor_.now);
    job.person = crew;
    people.free.take_first();
    return true;
  }
  return false;
}

void Crews::sort_out_hands(Machine& machine, Job& job) {
  accounting_.book(machine, floor_.now);
  if (Job* loader = machine.loader()) {
    const auto can_go_over = [](const Job& from, const Job& to) {
      return !from.same_hands() && !to.same_hands() && to.task.crews() != nullptr &&
             contains(*to.task.crews(), from.person);
    };
    if (can_go_over(job, *loader) || can_go_over(*loader, job)) std::swap(job.person, loader->person);
    if (!loader->same_hands()) release(machine, *loader);
  }
  if (!job.same_hands()) release(machine, job);
}

void Crews::call(Machine& machine, Job& job) {
  if (job.person && !(machine.can_work() && shift(job.person).open)) release(machine, job);
  if (job.task.crews() != nullptr && !job.person && machine.can_work()) wait_for_person(machine, job);
}

void Crews::assign() {
  std::erase_if(calls_, [&](const Call& call) {
    if (call.machine->touched) forget(call);
    return call.machine->touched;
  });
  for (Machine* machine : floor_.touched) {
    if (!machine->job) continue;
    if (machine->progress) sort_out_hands(*machine, *machine->job);
    call(*machine, *machine->job);
    if (Job* loader = machine->loader()) call(*machine, *loader);
  }
  if (calls_.empty()) {
    for (const CrewId crew : awaited_) people_[crew].is_listed = false;
    awaited_.clear();
  }
  await_returns();
  serve_those_waiting();
}

void Crews::serve_those_waiting() {
  // So long as anybody is free whom a call could use, some call will be served.
  for (auto call = calls_.begin(); next_return_ <= floor_.now;) {
    if (!serve(*call->machine, *call->job)) {
      ++call;
      continue;
    }
    floor_.touch(*call->machine);
    forget(*call);
    call = calls_.erase(call);
    await_returns();
  }
}

}  // namespace shoptwin
