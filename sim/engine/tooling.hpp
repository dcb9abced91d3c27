#pragma once

#include "sim/engine/state.hpp"

namespace shoptwin {

/// The copies of fixtures and counted tools, and where each of them is.
class Tooling {
 public:
  explicit Tooling(FloorState& floor);

  /// The first of the kit's pools that has no free copy, or -1.
  int lacking(const Kit& kit) const {
    for (const int pool : kit.pools) {
      if (free_[pool] == 0) return pool;
    }
    return -1;
  }
  /// The pool of the kit's fixture, if it has one.
  std::optional<int> fixture_pool(const Kit& kit) const {
    return !kit.pools.empty() && floor_.book.holds_fixtures(kit.pools[0]) ? std::optional(kit.pools[0]) : std::nullopt;
  }
  int free_copies(int pool) const { return free_[pool]; }
  /// Gives the machine a copy from each pool. Of those that lie on it, it keeps a fixture for each of so many pallets,
  /// and sends what it does not need to the store. The result is the copy that came free last, if there is any.
  const Copy* take(Machine& machine, const Kit& kit, int pallets);
  /// Gives the machine one more copy from a pool that has a free one.
  void take_one(Machine& machine, int pool);
  /// Frees the machine's copies. They stay on it, unless it is a supplier's.
  void release(Machine& machine);
  /// Counts the time of the copies that are still held.
  void finish();

 private:
  Copy& choose(int pool);
  /// Sends the copies that the machine has too many of to the store.
  void clear_rack(Machine& machine, const Kit& kit, int pallets) const;
  void count_held(const Copy& copy);
  void change_free(int pool, int by);

  FloorState& floor_;
  std::vector<std::vector<Copy>> pools_;
  std::vector<int> free_;
  Copy latest_;
};

}  // namespace shoptwin
