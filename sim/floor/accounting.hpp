#pragma once

#include "sim/floor/state.hpp"

namespace shoptwin {

/// Books each machine's time: to its state, its lot, its person, its day, the timeline and the bottleneck.
class Accounting {
 public:
  explicit Accounting(FloorState& floor) : floor_(floor) {}

  /// Books the time up to `at`. It must come before the machine's lot or person changes.
  void book(Machine& machine, Instant at) {
    if (at > machine.state_since) book_stretch(machine, at);
  }
  void enter(Machine& machine, MachineState state, Instant at) {
    if (state == machine.state) return;
    book(machine, at);
    machine.state = state;
    if (state > MachineState::run) end_active_period(machine);
  }
  /// Books what is left at the window's end, and sums up.
  void finish();

 private:
  /// A span in which one group had the longest active period so far known.
  struct Lead {
    Period span;
    Duration active;
    MachineId group;
  };

  void book_stretch(Machine& machine, Instant to);
  void book_to_lot(const Machine& machine, Duration length);
  void book_to_days(Machine& machine, Period span);
  void book_to_timeline(Machine& machine, Period span);
  void end_active_period(Machine& machine);

  FloorState& floor_;
  std::vector<Instant> day_ends_;
  std::vector<Lead> leads_;
  std::vector<Lead> overlapped_;
};

}  // namespace shoptwin
