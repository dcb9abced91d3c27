#pragma once

#include "sim/engine/next_machine.hpp"
#include "sim/engine/resources/crews.hpp"

namespace shoptwin {

/// Lets time pass on the machines: it works out what each does until it next needs the floor, and sets its timer.
///
/// Between two events nothing happens but that people go from machine to machine, mostly to load a piece. So machines
/// that share people run ahead of the clock together, as far as its next event, and their hand-overs need none.
class Pacing {
 public:
  Pacing(FloorState& floor, Crews& crews, Accounting& accounting)
      : floor_(floor), crews_(crews), accounting_(accounting) {}

  /// Begins the failures and ends the repairs that are due in this instant.
  void fail_or_recover();
  /// Once an instant is decided: books the new state of each machine that it touched, and sets its next timer.
  void set_going();
  /// Then works out the hand-overs that come before the next event.
  void hand_over_until_next_event();
  /// In place of that, makes the next hand-over an event. That is for when more depends on it than one task.
  void stop_at_next_hand_over();
  /// Touches the machines that want other hands from this instant on.
  void touch_those_asking();

 private:
  /// The next instant at which the group's calendar, its maintenance or the run's end touches its machines.
  Instant steady_until(const Group& group) const;
  void set_going(Machine& machine);
  void set_going_load_by_load(Machine& machine, const Job& job);
  /// Gives a machine that has asked a person, or lets it wait for one. False if something else happens in this instant
  /// too, so that the order of serving matters.
  bool answer_at_once(Machine& machine);
  /// Does the job's next load ahead of the clock in one go, if it is steady and nothing can come between. Its task is
  /// the loading.
  bool run_steady_load(Machine& machine, Job& job);
  /// After a machine has run ahead to the end of a task.
  void ask_or_end(Machine& machine, const Job& job);
  /// Does the job's tasks ahead of the clock for as long as nothing can come between them.
  /// Gives the instant at which the machine is touched anyway: that, or the end of its person's shift.
  Instant run_ahead(Machine& machine, Job& job);
  /// A supplier's machine goes with its lot.
  void dismiss(Machine& machine);

  FloorState& floor_;
  Crews& crews_;
  Accounting& accounting_;
  NextMachine asking_;  ///< Those that have run ahead to a task for which they need somebody.
  Instant next_stop_{};
};

}  // namespace shoptwin
