#pragma once

#include "sim/floor/accounting.hpp"

namespace shoptwin {

/// Who works at which machine, and which machines wait for somebody.
class Crews {
 public:
  Crews(FloorState& floor, Accounting& accounting);

  const Calendar::Phase& shift(CrewId crew) const { return floor_.phases[floor_.shop.crews[crew].calendar]; }

  void release(Machine& machine);
  /// Frees the people whose machine or shift has stopped, then serves the waiting tasks in their order.
  void assign();

 private:
  /// A job whose task waits for somebody.
  struct Call {
    Machine* machine;
    Job* job;
  };

  static bool served_before(const Call& a, const Call& b);
  bool at_hand(CrewId crew) const { return free_[crew] > 0 && shift(crew).open; }

  FloorState& floor_;
  Accounting& accounting_;
  Table<CrewId, int> free_;
  std::vector<Call> calls_;  ///< In the order in which they are served.
};

}  // namespace shoptwin
