#include "sim/engine/resources/crews.hpp"

#include <algorithm>

namespace shoptwin {

Crews::Crews(FloorState& floor, Accounting& accounting) : floor_(floor), accounting_(accounting) {
  for (const Crew& crew : floor.shop.crews)
    people_.add({&floor.phases[crew.calendar], FreePeople(crew.count), crew.count});
  change_counts();
  send_off_those_leaving();
  accounting.blame(MachineState::waiting_crew, *this);
}

void Crews::change_counts() {
  for (const CrewId id : people_.ids()) {
    const Crew& crew = floor_.shop.crews[id];
    if (!crew.absences.any()) continue;
    People& people = people_[id];
    const int count = crew.count_at(floor_.now);
    for (; people.count < count; ++people.count) people.free.add(floor_.now);
    people.leaving = people.count - count;
    any_leaving_ = any_leaving_ || people.leaving > 0;
  }
}

void Crews::send_off_those_leaving() {
  any_leaving_ = false;
  for (People& people : people_) {
    for (; people.leaving > 0; --people.leaving, --people.count) {
      assert(people.free.first() <= floor_.now);
      people.free.take_first();
    }
  }
}

void Crews::book_wait(const Machine& machine, Period span, TimeAccount& account) {
  const SetupStep* const step = machine.awaited_step();
  while (step != nullptr && step->crews != nullptr && span.from < span.to) {
    const auto [blamed, until] = blamed_at(*step->crews, span.from);
    charge(account, Cause::crew, blamed, std::min(until, span.to) - span.from);
    span.from = until;
  }
}

std::pair<int, Instant> Crews::blamed_at(const std::vector<CrewId>& crews, Instant at) {
  int blamed = kNobodyOnShift;
  Instant until = kNever;
  for (const CrewId crew : crews) {
    const Calendar::Phase shift = floor_.phase_at(floor_.shop.crews[crew].calendar, at);
    until = std::min(until, shift.until);
    if (shift.open && blamed == kNobodyOnShift) blamed = static_cast<int>(crew.index());
  }
  return {blamed, until};
}

void Crews::finish() {
  for (Machine* machine : floor_.machines) {
    if (machine->job) release_helpers(*machine->job);
    if (Job* loader = machine->loader()) release_helpers(*loader);
  }
}

bool Crews::served_before(const Call& a, const Call& b) {
  if (a.priority != b.priority) return a.priority > b.priority;
  if (a.since != b.since) return a.since < b.since;
  const auto place = [](const Call& call) {
    const bool is_loading = call.job == call.machine->loader() || call.machine->is_station;
    return std::tuple(call.machine->group->id, call.machine->member, is_loading);
  };
  return place(a) < place(b);
}

void Crews::release(Machine& machine, Job& job) {
  if (!job.person) return;
  assert(machine.touched);
  accounting_.book(machine, floor_.now);
  people_[std::exchange(job.person, {})].free.add(floor_.now);
  if (!job.helpers.empty()) release_helpers(job);
}

void Crews::release_helpers(Job& job) {
  for (const CrewId helper : job.helpers) take_back(helper, job.helped_since);
  job.helpers.clear();
}

CrewId Crews::take_somebody(std::span<const CrewId> crews) {
  const auto crew = std::ranges::find_if(crews, [&](CrewId one) { return is_at_hand(one); });
  if (crew == crews.end()) return {};
  people_[*crew].free.take_first();
  return *crew;
}

void Crews::take_back(CrewId person, Instant since) {
  floor_.result.outcome.crews[person].working += floor_.in_window_since(since);
  people_[person].free.add(floor_.now);
}

Instant Crews::next_return_of_anybody() const {
  Instant next = kNever;
  for (const People& people : people_) next = std::min(next, people.free.first_after(floor_.now));
  return next;
}

bool Crews::any_call_needs_events() const {
  return std::ranges::any_of(calls_, [](const Call& call) { return call.people > 1 || call.machine->pool != nullptr; });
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
  const Call call{&machine, &job, job.task.crews(), job.task.step->people, job.lot->rank.priority, job.task.next_since};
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

bool Crews::serve_team(const Call& call) {
  Job& job = *call.job;
  job.helped_since = floor_.now;
  while (count_of(job.helpers) < call.people) {
    const CrewId person = take_somebody(*call.crews);
    if (!person) {
      release_helpers(job);
      return false;
    }
    job.helpers.push_back(person);
  }
  accounting_.book(*call.machine, floor_.now);
  job.person = job.helpers.front();
  job.helpers.erase(job.helpers.begin());
  return true;
}

void Crews::fit_team_to_task(Machine& machine, Job& job) {
  if (!job.person) return;
  const SetupStep& step = *job.task.step;
  const auto can_stay = [&](CrewId helper) { return can_go_on(helper) && contains(*step.crews, helper); };
  if (step.people == 1) {
    release_helpers(job);
  } else if (std::ranges::count_if(job.helpers, can_stay) != step.people - 1 || count_of(job.helpers) >= step.people) {
    release(machine, job);
  }
}

void Crews::sort_out_hands(Machine& machine, Job& job) {
  accounting_.book(machine, floor_.now);
  if (Job* loader = machine.loader()) {
    const auto can_go_over = [](const Job& from, const Job& to) {
      return !from.same_hands() && !to.same_hands() && to.task.crews() != nullptr &&
             contains(*to.task.crews(), from.person);
    };
    const bool needs_teams = job.lot->sheet->staffing.people > 1;
    if (!needs_teams && (can_go_over(job, *loader) || can_go_over(*loader, job))) std::swap(job.person, loader->person);
    if (!loader->same_hands()) release(machine, *loader);
    fit_team_to_task(machine, *loader);
  }
  if (!job.same_hands()) release(machine, job);
  fit_team_to_task(machine, job);
}

void Crews::call(Machine& machine, Job& job) {
  if (job.person && !(machine.can_work() && can_go_on(job.person))) release(machine, job);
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
  if (any_leaving_) send_off_those_leaving();
  if (calls_.empty()) {
    for (const CrewId crew : awaited_) people_[crew].is_listed = false;
    awaited_.clear();
  }
  await_returns();
  serve_those_waiting();
}

void Crews::serve_those_waiting() {
  // So long as anybody is free whom a call could use, some call will be served, unless it is for a team.
  for (auto call = calls_.begin(); next_return_ <= floor_.now && call != calls_.end();) {
    if (!(call->people > 1 ? serve_team(*call) : serve(*call->machine, *call->job))) {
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
