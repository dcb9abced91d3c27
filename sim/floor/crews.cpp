#include "sim/floor/crews.hpp"

#include <algorithm>

namespace shoptwin {
namespace {

bool served_before(const Machine* a, const Machine* b) {
  const auto place = [](const Machine* machine) {
    return std::tuple(-machine->lot->order->terms->priority, machine->task.next_since, machine->group->id,
                      machine->member);
  };
  return place(a) < place(b);
}

}  // namespace

Crews::Crews(FloorState& floor, Accounting& accounting) : floor_(floor), accounting_(accounting) {
  for (const Crew& crew : floor.shop.crews) free_.push_back(crew.count);
}

void Crews::release(Machine& machine) {
  if (!machine.person) return;
  accounting_.book(machine, floor_.now);
  ++free_[std::exchange(machine.person, {})];
}

void Crews::assign() {
  if (free_.empty()) return;
  for (Machine* machine : floor_.touched) {
    if (machine->person && !(machine->can_work() && shift(machine->person).open)) release(*machine);
    const bool wants = machine->task.crews != nullptr && !machine->person && machine->can_work();
    if (wants == std::exchange(machine->wants_person, wants)) continue;
    if (wants) {
      waiting_.insert(std::ranges::upper_bound(waiting_, machine, served_before), machine);
    } else {
      std::erase(waiting_, machine);
    }
  }
  std::erase_if(waiting_, [&](Machine* machine) {
    const auto crew = std::ranges::find_if(*machine->task.crews, [&](CrewId id) { return at_hand(id); });
    if (crew == machine->task.crews->end()) return false;
    floor_.touch(*machine);
    accounting_.book(*machine, floor_.now);
    machine->person = *crew;
    machine->wants_person = false;
    --free_[*crew];
    return true;
  });
}

}  // namespace shoptwin
