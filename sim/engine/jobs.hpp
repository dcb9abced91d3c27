#pragma once

#include "sim/engine/loads.hpp"
#include "sim/engine/resources/resource.hpp"

namespace shoptwin {

/// Puts lots on machines and takes them off again.
class Jobs {
 public:
  Jobs(FloorState& floor, Resources& resources, TransferBatches& transfers, Loads& loads, Accounting& accounting)
      : floor_(floor), resources_(resources), transfers_(transfers), loads_(loads), accounting_(accounting) {}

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
  void take_on(Machine& machine, Lot& lot, const Handover& last);

  void note_visit(const Machine& machine, Lot& lot, const Handover& last);
  void note_charge(const Machine& machine, const Job& job);
  void note_departure(const Machine& machine, const Lot& lot, int good);
  Stretch occupancy_of(const Machine& machine, const Lot& lot) const;
  void vacate(Machine& machine);
  void take_off(const Machine& machine, Lot& lot);
  void free_of(Machine& machine, Lot& lot);
  void go_on_with_woken();

  FloorState& floor_;
  Resources& resources_;
  TransferBatches& transfers_;
  Loads& loads_;
  Accounting& accounting_;
};

}  // namespace shoptwin
