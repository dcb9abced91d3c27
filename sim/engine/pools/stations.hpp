#pragma once

#include "sim/engine/pools/pool_room.hpp"
#include "sim/engine/resources/magazines.hpp"
#include "sim/engine/visits.hpp"

namespace shoptwin {

/// Works the pools' loading stations: it puts loads on pallets, and sends those to the spindle.
class Stations {
 public:
  Stations(FloorState& floor, PoolRoom& room, Fixtures& fixtures, Magazines& magazines, Crews& crews, Visits& visits,
           TransferBatches& transfers, Accounting& accounting)
      : floor_(floor),
        room_(room),
        fixtures_(fixtures),
        magazines_(magazines),
        crews_(crews),
        visits_(visits),
        transfers_(transfers),
        accounting_(accounting) {}

  /// A lot from the queue takes a pallet for its first load. `was_listed` says whether a sequence had it.
  void begin(PalletPool& pool, Lot& lot, bool was_listed);
  /// A lot that is part done at the start finds a pallet set up for it, and its tools in the magazine.
  void resume(PalletPool& pool, Lot& lot);
  /// A lot that has begun takes a pallet for its next load.
  Handover load_next(PalletPool& pool, Lot& lot);
  /// Takes the station from a changeover to the loading, and from that to its end.
  void go_on(PalletPool& pool);
  void send_to_spindle(PalletPool& pool);

 private:
  void enter(PalletPool& pool, Lot& lot, bool was_listed, bool needs_lot_steps);
  /// Puts the setup's fixture on a free pallet, in place of any other.
  void mount(PalletPool& pool, Pallet& pallet, const SetupSheet& sheet);

  FloorState& floor_;
  PoolRoom& room_;
  Fixtures& fixtures_;
  Magazines& magazines_;
  Crews& crews_;
  Visits& visits_;
  TransferBatches& transfers_;
  Accounting& accounting_;
  std::int64_t lots_begun_ = 0;
};

}  // namespace shoptwin
