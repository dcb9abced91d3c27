#pragma once

#include "sim/engine/loads.hpp"
#include "sim/engine/pools/pools.hpp"
#include "sim/engine/visits.hpp"

namespace shoptwin {

/// Puts lots on machines and takes them off again. Pallet pools do that for themselves.
class Jobs {
 public:
  Jobs(FloorState& floor, Resources& resources, Visits& visits, Loads& loads, Pools& pools, Accounting& accounting)
      : floor_(floor), resources_(resources), visits_(visits), loads_(loads), pools_(pools), accounting_(accounting) {}

  /// The lot takes its resources. `company` are the other lots of a charge.
  void begin(Machine& machine, Lot& lot, Entry entry, std::span<Lot* const> company);
  void begin_inspection(Machine& inspector, Machine& held);
  /// Frees the machine and resources of a job that is done, and sends its lots on.
  void end(Machine& machine, const Job& job);
  /// Lets the jobs that have been woken go on or end, and those that they wake in turn.
  void go_on() {
    if (!floor_.woken.empty()) go_on_with_woken();
  }
  /// Brings the jobs that are under way up to the window's end.
  void finish();

 private:
  void occupy(Machine& machine);
  void vacate(Machine& machine);
  void free_of(Machine& machine, Lot& lot);
  void go_on_with_woken();

  FloorState& floor_;
  Resources& resources_;
  Visits& visits_;
  Loads& loads_;
  Pools& pools_;
  Accounting& accounting_;
};

}  // namespace shoptwin
