#pragma once

#include "sim/floor/crews.hpp"

namespace shoptwin {

/// Lets time pass on the machines: it works out what each does until it next needs the floor, and sets its timer.
class Pacing {
 public:
  Pacing(FloorState& floor, Crews& crews, Accounting& accounting)
      : floor_(floor), crews_(crews), accounting_(accounting) {}

  /// Begins the failures and ends the repairs that are due in this instant.
  void fail_or_recover();
  /// Once an instant is decided: books the new state of each machine that it touched, and sets its next timer.
  void set_going();

 private:
  void set_going(Machine& machine);
  /// Does the job's tasks ahead of the clock for as long as nothing can come between them.
  void run_ahead(Machine& machine, Job& job, Instant undisturbed);
  /// A supplier's machine goes with its lot.
  void dismiss(Machine& machine);

  FloorState& floor_;
  Crews& crews_;
  Accounting& accounting_;
};

}  // namespace shoptwin
