#pragma once

#include "sim/engine/crews.hpp"
#include "sim/engine/loads.hpp"

namespace shoptwin {

/// Puts lots on machines and takes them off again.
class Jobs {
 public:
  Jobs(FloorState& floor, Tooling& tooling, Crews& crews, TransferBatches& transfers, Loads& loads,
       Accounting& accounting)
      : floor_(floor),
        tooling_(tooling),
        crews_(crews),
        transfers_(transfers),
        loads_(loads),
        accounting_(accounting) {}

  /// `company` are the other lots of a charge. The lot takes one copy of its fixture. If it could use more, its loads
  /// wait for `share_out_fixtures`.
  void begin(Machine& machine, Lot& lot, Entry entry, std::span<Lot* const> company);
  /// Hands the free copies of their fixtures to the lots that wait for that, one each in turn, and lets those lots
  /// begin their loads.
  void share_out_fixtures();
  bool any_waits_for_fixtures() const { return !short_of_fixtures_.empty(); }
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
  /// A machine whose lot has a fixture for fewer pallets than it could use.
  struct Claim {
    Machine* machine;
    int pool;
    int wanted;
    int taken = 1;
  };

  void occupy(Machine& machine);
  void take_on(Machine& machine, Lot& lot, const Copy* scarce);
  /// `scarce` is the fixture or tool that came free for it last, if any.
  void note_visit(const Machine& machine, Lot& lot, const Copy* scarce);
  void note_charge(const Machine& machine, const Job& job);
  void note_departure(const Machine& machine, const Lot& lot, int good);
  Stretch occupancy_of(const Machine& machine, const Lot& lot) const;
  void vacate(Machine& machine);
  void take_off(const Machine& machine, Lot& lot);
  void free_of(Machine& machine, Lot& lot);
  void go_on_with_woken();

  FloorState& floor_;
  Tooling& tooling_;
  Crews& crews_;
  TransferBatches& transfers_;
  Loads& loads_;
  Accounting& accounting_;
  std::vector<Claim> short_of_fixtures_;  ///< In the order in which their lots started.
};

}  // namespace shoptwin
