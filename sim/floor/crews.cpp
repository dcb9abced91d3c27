#include "sim/floor/crews.hpp"

#include <algorithm>

namespace shoptwin {

Crews::Crews(FloorState& floor, Accounting& accounting) : floor_(floor), accounting_(accounting) {
  for (const Crew& crew : floor.shop.crews) people_.add({&floor.phases[crew.calendar], FreePeople(crew.count)});
}

bool Crews::served_before(const Call& a, const Call& b) {
  const auto place = [](const Call& call) {
    return std::tuple(-call.job->lot->order->terms->ranking_priority(), call.job->task.next_since,
                      call.machine->group->id, call.machine->member);
  };
  return place(a) < place(b);
}

void Crews::release(Machine& machine) {
  if (!machine.job || !machine.job->person) return;
  assert(machine.touched);
  accounting_.book(machine, floor_.now);
  people_[std::exchange(machine.job->person, {})].free.add(floor_.now);
}

void Crews::await_returns() {
  for (const CrewId crew : awaited_) people_[crew].is_awaited = false;
  awaited_.clear();
  next_return_ = kNever;
  for (const Call& call : calls_) {
    for (const CrewId crew : *call.job->task.crews()) {
      People& people = people_[crew];
      if (!people.shift->open || std::exchange(people.is_awaited, true)) continue;
      awaited_.push_back(crew);
      next_return_ = std::min(next_return_, people.free.first());
    }
  }
  assert(next_return_ > floor_.now);
}

bool Crews::serve(Machine& machine, Job& job) {
  for (const CrewId crew : *job.task.crews()) {
    People& people = people_[crew];
    if (!people.shift->open || people.free.first() > floor_.now) continue;
    accounting_.book(machine, floor_.now);
    job.person = crew;
    people.free.take_first();
    return true;
  }
  return false;
}

void Crews::assign() {
  if (people_.empty()) return;
  if (!floor_.touched.empty()) std::erase_if(calls_, [](const Call& call) { return call.machine->touched; });
  for (Machine* machine : floor_.touched) {
    if (!machine->job) continue;
    Job& job = *machine->job;
    if (job.person && !(machine->can_work() && shift(job.person).open)) release(*machine);
    if (job.task.crews() == nullptr || job.person || !machine->can_work()) continue;
    const Call call{machine, &job};
    calls_.insert(std::ranges::upper_bound(calls_, call, served_before), call);
  }
  std::erase_if(calls_, [&](const Call& call) {
    if (!serve(*call.machine, *call.job)) return false;
    floor_.touch(*call.machine);
    return true;
  });
  await_returns();
}

}  // namespace shoptwin
