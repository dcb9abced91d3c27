#pragma once

#include "sim/engine/pools/pool_room.hpp"
#include "sim/engine/transfer_batches.hpp"

namespace shoptwin {

/// Tells a shop that waits for a shift or a repair from one that will wait for ever.
class StuckCheck {
 public:
  StuckCheck(FloorState& floor, Queues& queues, const Sequences& sequences, const Resources& resources,
             const PoolRoom& pools, const OrderBook& orders, const TransferBatches& transfers)
      : floor_(floor),
        queues_(queues),
        sequences_(sequences),
        resources_(resources),
        pools_(pools),
        orders_(orders),
        transfers_(transfers) {}

  /// Orders are open, and none of their lots can ever move again.
  bool nothing_can_move() const;
  /// A lot holds a machine on which its task can never be done, whatever goes on elsewhere.
  bool machine_blocked() const;
  /// Ends the run, saying who waits for what.
  void report();

 private:
  Instant judged_from() const;
  bool ever_open(const Group& group) const;
  /// Whether the group is ever open while it has the machine with this number.
  bool ever_has(const Group& group, int member) const;
  /// Whether a lot could ever get one of its machines that have none now.
  bool ever_has_room(const Group& group) const;
  /// Whether the machine is ever open while somebody who can do the task is there.
  bool ever_served(const Machine& machine, const Task& task) const;
  bool ever_fits(const Machine& machine, const Task& task) const;
  /// Whether the machine's job, or its loader, can ever do the task that it has or get its first piece inspected.
  bool can_go_on(const Machine& machine) const;
  /// Why its job never can, unless that is for want of what another lot holds; otherwise nothing.
  std::optional<std::string> obstacle_on(const Machine& machine) const;
  /// Whether the group is ever open while somebody is there who could begin the setup.
  bool ever_skilled(const SetupSheet& sheet) const;
  bool ever_prepared(const Lot& lot) const;
  /// Whether all that a queued lot waits for is a shift that will come, or its preparation.
  bool only_awaits_people(const Lot& lot) const;
  /// Whether the pool's station can go on, or will be able to load one of the lots that have begun.
  bool can_load_more(const PalletPool& pool) const;
  std::string lack_in_words(const Lot& lot, const Blockage& lack) const;
  bool waits_for_turn(const Lot& lot) const;
  std::string wait_in_queue(const Lot& lot) const;

  FloorState& floor_;
  Queues& queues_;
  const Sequences& sequences_;
  const Resources& resources_;
  const PoolRoom& pools_;
  const OrderBook& orders_;
  const TransferBatches& transfers_;
};

}  // namespace shoptwin
