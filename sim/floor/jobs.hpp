#pragma once

#include "sim/floor/crews.hpp"
#include "sim/floor/loads.hpp"

namespace shoptwin {

/// Puts lots on machines and takes them off again.
class Jobs {
 public:
  Jobs(FloorState& floor, Tooling& tooling, Crews& crews, Tubs& tubs, Loads& loads, Accounting& accounting)
      : floor_(floor), tooling_(tooling), crews_(crews), tubs_(tubs), loads_(loads), accounting_(accounting) {}

  /// `company` are the other lots of a charge.
  void begin(Machine& machine, Lot& lot, Entry entry, int pallets, std::span<Lot* const> company);
  void begin_inspection(Machine& inspector, Machine& held);
  /// Frees the machine and kit of a job that is done, and sends its lots on.
  void end(Machine& machine, const Job& job);
  /// Lets the jobs that have been woken go on or end, and those that they wake in turn.
  void go_on() {
    if (!floor_.woken.empty()) go_on_with_woken();
  }
  /// Brings the jobs that are under way up to the window's end.
  void finish();

 private:
  void occupy(Machine& machine);
  void take_on(Machine& machine, Lot& lot, const Copy* scarce);
  /// `scarce` is the fixture or tool that came free for it last, if any.
  void note_visit(const Machine& machine, Lot& lot, const Copy* scarce);
  void note_charge(const Machine& machine, const Job& job);
  void note_departure(const Machine& machine, const Lot& lot, int good);
  Stretch stay_of(const Machine& machine, const Lot& lot) const;
  void vacate(Machine& machine);
  void take_off(const Machine& machine, Lot& lot);
  void free_of(Machine& machine, Lot& lot);
  void go_on_with_woken();

  FloorState& floor_;
  Tooling& tooling_;
  Crews& crews_;
  Tubs& tubs_;
  Loads& loads_;
  Accounting& accounting_;
};

}  // namespace shoptwin
