#pragma once

#include <deque>

#include "sim/engine/pools/pool_accounts.hpp"
#include "sim/engine/pools/spindles.hpp"
#include "sim/engine/pools/stations.hpp"

namespace shoptwin {

/// The shop's pallet pools.
///
/// A pool's station is a second Machine, so that its tasks get their people and their timers as any others do. It stops
/// whenever its spindle does.
class Pools {
 public:
  Pools(FloorState& floor, Stations& stations, Spindles& spindles, PoolAccounts& accounts, Visits& visits,
        Accounting& accounting);

  bool any() const { return !pools_.empty(); }
  /// For a station or spindle that has been woken.
  void go_on(Machine& machine) { machine.is_station ? stations_.go_on(*machine.pool) : spindles_.go_on(*machine.pool); }
  /// Stops and starts the stations with their spindles, once shifts, maintenance and failures have changed.
  void follow_spindles();
  /// Sends off one tombstone that has a free face, for which no load has come. False if there is none.
  bool close_a_tombstone();
  /// Notes the pools that this instant has changed, while their machines are still marked as touched.
  void note_changed();
  /// Once those are going again.
  void account_for_changes();
  /// Brings their lots and stations up to the window's end.
  void finish();

 private:
  FloorState& floor_;
  Stations& stations_;
  Spindles& spindles_;
  PoolAccounts& accounts_;
  Visits& visits_;
  Accounting& accounting_;
  std::deque<PalletPool> pools_;
  std::vector<PalletPool*> changed_;
};

}  // namespace shoptwin
