#include "sim/floor/crews.hpp"

#include <algorithm>

namespace shoptwin {

Crews::Crews(FloorState& floor, Accounting& accounting) : floor_(floor), accounting_(accounting) {
  for (const Crew& crew : floor.shop.crews) free_.push_back(crew.count);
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
  ++free_[std::exchange(machine.job->person, {})];
}

void Crews::assign() {
  if (free_.empty()) return;
  std::erase_if(calls_, [](const Call& call) { return call.machine->touched; });
  for (Machine* machine : floor_.touched) {
    if (!machine->job) continue;
    Job& job = *machine->job;
    if (job.person && !(machine->can_work() && shift(job.person).open)) release(*machine);
    if (job.task.crews() == nullptr || job.person || !machine->can_work()) continue;
    const Call call{machine, &job};
    calls_.insert(std::ranges::upper_bound(calls_, call, served_before), call);
  }
  std::erase_if(calls_, [&](const Call& call) {
    const std::vector<CrewId>& crews = *call.job->task.crews();
    const auto crew = std::ranges::find_if(crews, [&](CrewId id) { return at_hand(id); });
    if (crew == crews.end()) return false;
    floor_.touch(*call.machine);
    accounting_.book(*call.machine, floor_.now);
    call.job->person = *crew;
    --free_[*crew];
    return true;
  });
}

}  // namespace shoptwin
