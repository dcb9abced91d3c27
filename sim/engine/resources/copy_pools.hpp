#pragma once

#include "sim/engine/resources/resource.hpp"

namespace shoptwin {

/// Things of which the shop has only so many copies, and where each copy is. A lot takes one from each of its kit's
/// pools. Afterwards that stays on the machine, until it is needed elsewhere or the machine is set up without it.
class CopyPools : public Resource {
 public:
  bool is_used() const override { return is_used_; }
  std::optional<Blockage> blocks(const Kit& kit) const override;
  void take(Machine& machine, Lot& lot, Entry entry, Handover& last) override;
  void give_back(Machine& machine) override;
  void finish() override;

  /// Gives the machine one more copy from a pool; false if none is free.
  bool take_spare(Machine& machine, int pool);

  // For magazines and pallet pools, which keep track of their own copies.
  /// The copies that no lot holds, wherever they are.
  int free_in(int pool) const { return pools_[pool - first_pool_].free; }
  /// Those of them that this machine may take; see `keep_for_pallet_pools`.
  int free_for(const Machine& machine, int pool) const {
    return machine.pool != nullptr ? free_in(pool) : pools_[pool - first_pool_].spare;
  }
  /// Counts a lot in, or with -1 out, for whose sake other machines must leave the pallet pools one copy.
  ///
  /// That is a lot which sends transfer batches. It holds nothing between its loads, so the machine that waits for its
  /// next batch could otherwise take the very copy that it needs to make that.
  void keep_for_pallet_pools(int pool, int by);
  bool has_in_store(int pool) const;
  Blockage lack_of(int pool) const { return {why_.cause, pool - first_pool_, why_.state}; }
  /// Brings a free copy: the first in the store, or else the one that has been free longest.
  Copy& fetch(Machine& to, int pool);
  void hold(Copy& copy, Handover& last);
  /// It stays on its machine, unless that is a supplier's.
  void release(Copy& copy, int visit);

 protected:
  /// For the `count` resources of one kind. `why` says what a lot and a machine wait for without one.
  CopyPools(FloorState& floor, ResourceId::Kind kind, int count, Blockage why);

  /// Takes a free copy off its machine, for use elsewhere.
  virtual void take_off(Copy& copy);
  /// Told of each time for which a lot has held a copy of that resource.
  virtual void count_held(int /*index*/, Period /*span*/) {}

  FloorState& floor_;

 private:
  struct Pool {
    int free = 0;
    int spare = 0;  ///< Those of the free ones that any machine may take.
    int kept_for = 0;
    int held_in_pallet_pools = 0;
    std::vector<Copy> copies{};  ///< Made when the first is taken.
  };

  bool owns(int pool) const { return pool >= first_pool_ && pool < first_pool_ + count_of(pools_); }
  Copy& choose(int pool);
  void take_one(Machine& machine, int pool, Handover& last);
  /// Sends the copies that the lot has no use for from its machine to the store.
  void clear_rack(Machine& machine, const Lot& lot) const;
  void change_free(const Copy& copy, int by);
  void count_spare(int pool);

  int first_pool_;
  Blockage why_;
  std::vector<Pool> pools_;
  bool is_used_ = false;
};

}  // namespace shoptwin
