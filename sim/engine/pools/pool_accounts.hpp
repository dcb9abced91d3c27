#pragma once

#include "sim/engine/pools/pool_room.hpp"
#include "sim/engine/queues.hpp"

namespace shoptwin {

/// Works out what a pool's empty spindle is waiting for, and what the time of each of its lots is going to.
class PoolAccounts {
 public:
  PoolAccounts(FloorState& floor, const PoolRoom& room, Queues& queues, Crews& crews, Accounting& accounting)
      : floor_(floor), room_(room), queues_(queues), crews_(crews), accounting_(accounting) {}

  /// Once an instant is decided in which anything about the pool has changed, and its station and spindle are going.
  void update(PalletPool& pool);

 private:
  /// What a spindle or station means for lots: the one that it has, and why that is being worked on or is not.
  struct Activity {
    const Lot* lot = nullptr;
    Blockage reason{};

    bool is_working() const { return lot != nullptr && reason.cause == Cause::working; }
    bool operator==(const Activity&) const = default;
  };

  void see_who_is_there(PalletPool& pool);
  std::optional<Stop> limit_of(const PalletPool& pool);
  static std::optional<Blockage> standstill_of(const PalletPool& pool);
  void enter_state_of_empty_spindle(PalletPool& pool);
  Activity activity_of(const Machine& machine);
  Blockage reason_of(const PalletPool& pool, const BegunLot& begun, const Activity& spindle,
                     const Activity& station) const;

  FloorState& floor_;
  const PoolRoom& room_;
  Queues& queues_;
  Crews& crews_;
  Accounting& accounting_;
  std::vector<Activity> last_seen_;  ///< By machine.
};

}  // namespace shoptwin
