#pragma once

#include "sim/floor/state.hpp"

namespace shoptwin {

/// Books each machine's time: to its state, its lot, its person, its day and the timeline.
class Accounting {
 public:
  explicit Accounting(FloorState& floor) : floor_(floor) {}

  /// Books the time up to `at`. It must come before the machine's lot or person changes.
  void book(Machine& machine, Instant at) {
    assert(at >= machine.ledger.since_);
    if (at > machine.ledger.since_) book_stretch(machine, at);
  }
  void enter(Machine& machine, MachineState state, Instant at) {
    if (state == machine.ledger.state_) return;
    book(machine, at);
    machine.ledger.state_ = state;
  }
  /// Books what is left at the window's end, and sums up.
  void finish();

 private:
  void book_stretch(Machine& machine, Instant to);
  void book_to_lot(const Machine& machine, const Job& job, Period span);
  /// Blames the first of the task's crews that is on shift, since more of any other would not have helped.
  void book_wait_for_people(const Job& job, Period span);
  void book_to_days(Machine& machine, Period span);
  void book_to_timeline(Machine& machine, const Lot* lot, Period span);

  FloorState& floor_;
  std::vector<Instant> day_ends_;
};

}  // namespace shoptwin
