#pragma once

#include "sim/engine/loads.hpp"
#include "sim/engine/pools/pool_room.hpp"
#include "sim/engine/resources/magazines.hpp"
#include "sim/engine/visits.hpp"

namespace shoptwin {

/// Works the pools' spindles: it takes each loaded pallet through its cycle, frees it, and sends its pieces on.
class Spindles {
 public:
  Spindles(FloorState& floor, PoolRoom& room, Fixtures& fixtures, Magazines& magazines, Crews& crews, Loads& loads,
           Visits& visits, TransferBatches& transfers, Accounting& accounting)
      : floor_(floor),
        room_(room),
        fixtures_(fixtures),
        magazines_(magazines),
        crews_(crews),
        loads_(loads),
        visits_(visits),
        transfers_(transfers),
        accounting_(accounting) {}

  /// Begins all that can begin now.
  void go_on(PalletPool& pool);

 private:
  /// Does the next thing, for a spindle that has no task and waits for no inspection. False if there is none.
  bool move_on(PalletPool& pool);
  void begin_cycle(PalletPool& pool);
  static Duration mean_cycle_of(const PalletPool& pool);
  void begin_part(PalletPool& pool, const CyclePart& part);
  /// Gives the spindle a new job, with the people of its last.
  Job& change_job(Machine& spindle, const CyclePart& part);
  void free_pallet(PalletPool& pool);
  void send_on_loads(PalletPool& pool);
  /// Ends a lot that has nothing on a pallet and nothing left to load. False if it has.
  bool end_if_done(PalletPool& pool, Lot& lot);

  FloorState& floor_;
  PoolRoom& room_;
  Fixtures& fixtures_;
  Magazines& magazines_;
  Crews& crews_;
  Loads& loads_;
  Visits& visits_;
  TransferBatches& transfers_;
  Accounting& accounting_;
};

}  // namespace shoptwin
