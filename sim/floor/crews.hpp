#pragma once

#include "sim/floor/accounting.hpp"

namespace shoptwin {

/// Who works at which machine, and which machines wait for somebody.
class Crews {
 public:
  Crews(FloorState& floor, Accounting& accounting);

  /// Whether the machine's task goes on with the person that it has, or with nobody if it has none.
  static bool same_hands(const Machine& machine) {
    if (machine.task.crews == nullptr) return !machine.person;
    return contains(*machine.task.crews, machine.person);
  }
  const Calendar::Phase& shift(CrewId crew) const { return floor_.phases[floor_.shop.crews[crew].calendar]; }

  void release(Machine& machine);
  /// Frees the people whose machine or shift has stopped, then serves the waiting tasks in their order.
  void assign();

 private:
  bool at_hand(CrewId crew) const { return free_[crew] > 0 && shift(crew).open; }

  FloorState& floor_;
  Accounting& accounting_;
  Table<CrewId, int> free_;
  std::vector<Machine*> waiting_;
};

}  // namespace shoptwin
