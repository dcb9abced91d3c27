#include "sim/engine/idle_alternates.hpp"

#include <algorithm>

namespace shoptwin {

IdleAlternates::IdleAlternates(FloorState& floor, const Resources& resources) : floor_(floor), resources_(resources) {
  if (floor.shop.alternates_free || !floor.keep.timeline) return;
  const std::vector<Kit>& kits = floor.book.kits();
  queued_.resize(kits.size());
  pairs_of_.resize(floor.groups.size());
  std::map<std::pair<GroupId, GroupId>, int> numbers;
  for (int kit = 0; kit < count_of(kits); ++kit) {
    for (const GroupId alternate : kits[kit].alternates) {
      // A supplier always has room, and is not standing idle for that.
      if (floor.shop.machines[alternate].unlimited) continue;
      const auto [entry, is_new] = numbers.try_emplace({kits[kit].machine, alternate}, count_of(pairs_));
      if (is_new) {
        pairs_.push_back({{kits[kit].machine, alternate}});
        for (const GroupId group : {kits[kit].machine, alternate}) pairs_of_[group].push_back(entry->second);
      }
      pairs_[entry->second].kits.push_back(kit);
    }
  }
}

void IdleAlternates::book(Pair& pair, bool idle_from_now) const {
  const Instant from = std::max(pair.idle_since.value_or(floor_.now), floor_.shop.warmup);
  pair.sum.time += std::max(kNoTime, floor_.now - from);
  pair.idle_since = idle_from_now ? std::optional(floor_.now) : std::nullopt;
}

void IdleAlternates::look_at(const Group& group) {
  const std::vector<Kit>& kits = floor_.book.kits();
  for (const int number : pairs_of_[group.id]) {
    Pair& pair = pairs_[number];
    const auto could_move = [&](int kit) {
      return queued_[kit] > 0 && resources_.can_start(kits[kits[kit].on_alternate(pair.sum.alternate)]);
    };
    book(pair, floor_.groups[pair.sum.alternate].has_room() && std::ranges::any_of(pair.kits, could_move));
  }
}

void IdleAlternates::finish() {
  for (Pair& pair : pairs_) {
    book(pair, false);
    if (pair.sum.time > kNoTime) floor_.result.idle_alternates.push_back(pair.sum);
  }
}

}  // namespace shoptwin
