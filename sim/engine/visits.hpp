#pragma once

#include "sim/engine/resources/resource.hpp"
#include "sim/engine/transfer_batches.hpp"

namespace shoptwin {

/// A lot on a machine, as the results name it. Its state says nothing.
Stretch occupancy_of(const Machine& machine, const Lot& lot, Period span);

/// Keeps the record of each lot's stay on a machine, and sends the lot on afterwards.
class Visits {
 public:
  Visits(FloorState& floor, TransferBatches& transfers) : floor_(floor), transfers_(transfers) {}

  void begin(Machine& machine, Lot& lot, const Handover& last);
  void end(const Machine& machine, Lot& lot);
  /// For a stay that the end of the run cuts short, with the pieces before `through` done.
  void break_off(const Machine& machine, const Lot& lot, int through);
  /// Notes the lots of a furnace's job, once that ends or is cut short.
  void note_charge(const Machine& machine, const Job& job);
  /// It must be called once for each stay, however that ends.
  void note_departure(const Machine& machine, const Lot& lot, int good);

 private:
  void note_visit(const Machine& machine, Lot& lot, const Handover& last);
  Stretch stay_of(const Machine& machine, const Lot& lot) const {
    return occupancy_of(machine, lot, {lot.taken_on, floor_.now});
  }

  FloorState& floor_;
  TransferBatches& transfers_;
};

}  // namespace shoptwin
