#pragma once

#include "sim/engine/resources/resource.hpp"

namespace shoptwin {

/// In a shop that does not use its alternates, measures how long lots queue while one of those stands idle.
class IdleAlternates {
 public:
  IdleAlternates(FloorState& floor, const Resources& resources);

  bool is_watching() const { return !pairs_.empty(); }
  /// Counts a lot that could go to an alternate into its queue, or with -1 out of it.
  void count(const Lot& lot, int by) { queued_[lot.sheet->shared_kit] += by; }
  /// Once an instant is decided, for each group that it changed.
  void look_at(const Group& group);
  void finish();

 private:
  struct Pair {
    IdleAlternate sum;
    std::vector<int> kits{};
    std::optional<Instant> idle_since{};
  };

  void book(Pair& pair, bool idle_from_now) const;

  FloorState& floor_;
  const Resources& resources_;
  std::vector<Pair> pairs_;
  Table<GroupId, std::vector<int>> pairs_of_;
  std::vector<int> queued_;  ///< By kit.
};

}  // namespace shoptwin
