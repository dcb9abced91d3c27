#pragma once

#include "sim/engine/resources/fixtures.hpp"

namespace shoptwin {

/// The pallets of machines that have several. They never keep a lot from starting, since the machine's own will do. But
/// each further one needs a copy of the lot's fixture, and those are spares: no lot takes for a pallet what another
/// needs to start at all.
class Pallets final : public Resource {
 public:
  Pallets(FloorState& floor, Fixtures& fixtures) : floor_(floor), fixtures_(fixtures) {}

  bool is_used() const override;
  void take(Machine& machine, Lot& lot, Entry entry, Handover& last) override;
  bool hand_out_spares() override;

 private:
  /// A machine whose lot has a fixture for fewer pallets than it could use.
  struct Request {
    Machine* machine;
    int pool;
    int wanted;
    int taken = 1;
  };

  FloorState& floor_;
  Fixtures& fixtures_;
  std::vector<Request> requests_;  ///< In the order in which their lots started.
};

}  // namespace shoptwin
