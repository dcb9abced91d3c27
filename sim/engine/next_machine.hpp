#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <vector>

#include "planner/core/duration.hpp"

namespace shoptwin {

/// For each machine at most one instant, and which machine has the earliest.
///
/// It is a tournament tree of numbers that hold an instant above a machine's index. A change takes one pass to the root
/// with no branch in it, which is quicker than a heap's branches, since those cannot be predicted.
class NextMachine {
 public:
  /// kNever if no machine has one.
  Instant instant() const { return instant_; }
  int index() const { return static_cast<int>(tree_[1] & ((1 << kIndexBits) - 1)); }

  void set(int machine, Instant at) {
    assert(machine < 1 << kIndexBits && static_cast<std::uint64_t>(at.count()) < kNone >> kIndexBits);
    while (static_cast<std::size_t>(machine) >= leaves_) grow();
    put(machine, static_cast<std::uint64_t>(at.count()) << kIndexBits | static_cast<std::uint64_t>(machine));
  }
  void pop() { put(index(), kNone); }

 private:
  /// The other 42 bits hold 139 years of milliseconds.
  static constexpr int kIndexBits = 22;
  static constexpr std::uint64_t kNone = ~std::uint64_t{0};

  void put(std::size_t machine, std::uint64_t key) {
    std::uint64_t* const tree = tree_.data();
    std::size_t place = leaves_ + machine;
    tree[place] = key;
    do {
      key = std::min(key, tree[place ^ 1]);
      tree[place /= 2] = key;
    } while (place != 1);
    instant_ = key == kNone ? kNever : Instant(key >> kIndexBits);
  }
  void grow() {
    const std::vector<std::uint64_t> old(tree_.begin() + static_cast<std::ptrdiff_t>(leaves_), tree_.end());
    leaves_ *= 2;
    tree_.assign(2 * leaves_, kNone);
    for (std::size_t machine = 0; machine < old.size(); ++machine) put(machine, old[machine]);
  }

  Instant instant_ = kNever;
  std::size_t leaves_ = 2;
  std::vector<std::uint64_t> tree_{kNone, kNone, kNone, kNone};  ///< From index 1; its second half are the machines.
};

}  // namespace shoptwin
