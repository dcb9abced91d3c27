#include "sim/floor/tooling.hpp"

#include <algorithm>

namespace shoptwin {

Tooling::Tooling(FloorState& floor) : floor_(floor) {
  for (const Fixture& fixture : floor.shop.fixtures) free_.push_back(fixture.count);
  for (const Tool& tool : floor.shop.tools) free_.push_back(tool.count.value_or(0));
  pools_.resize(free_.size());
}

Copy& Tooling::choose(int pool) {
  std::vector<Copy>& copies = pools_[pool];
  if (copies.empty()) copies.assign(free_[pool], Copy{.pool = pool});
  Copy* best = &copies.front();
  for (Copy& copy : copies) {
    if (copy.on == nullptr) return copy;
    if (!copy.held && (best->held || copy.since < best->since)) best = &copy;
  }
  best->on->set_up.kind.reset();
  std::erase(best->on->rack.copies_, best);
  return *best;
}

const Copy* Tooling::take(Machine& machine, const Kit& kit) {
  if (kit.pools.empty() && machine.rack.copies_.empty()) return nullptr;
  std::erase_if(machine.rack.copies_, [&](Copy* copy) {
    if (!contains(kit.pools, copy->pool)) copy->on = nullptr;
    return copy->on == nullptr;
  });
  latest_ = {};
  for (const int pool : kit.pools) {
    const auto own = std::ranges::find(machine.rack.copies_, pool, &Copy::pool);
    Copy& copy = own != machine.rack.copies_.end() ? **own : *machine.rack.copies_.emplace_back(&choose(pool));
    // With another copy to spare, this one cannot have held the lot up.
    if (free_[pool] == 1 && copy.since > latest_.since) latest_ = copy;
    copy.on = &machine;
    copy.held = true;
    copy.since = floor_.now;
    change_free(pool, -1);
  }
  return latest_.last_visit >= 0 ? &latest_ : nullptr;
}

void Tooling::release(Machine& machine) {
  for (Copy* copy : machine.rack.copies_) {
    count_held(*copy);
    copy->held = false;
    copy->since = floor_.now;
    copy->last_visit = machine.last_visit;
    if (machine.group->spec->unlimited) copy->on = nullptr;
    change_free(copy->pool, 1);
  }
}

void Tooling::change_free(int pool, int by) {
  const bool had_none = free_[pool] == 0;
  free_[pool] += by;
  assert(free_[pool] >= 0 && free_[pool] <= floor_.book.copies_in(pool));
  if (!had_none && free_[pool] > 0) return;
  for (const GroupId id : floor_.book.groups_needing(pool)) floor_.touch(floor_.groups[id]);
}

void Tooling::count_held(const Copy& copy) {
  if (!floor_.book.holds_fixtures(copy.pool) || !floor_.in_window(floor_.now)) return;
  floor_.result.outcome.fixtures_held[FixtureId(copy.pool)] += floor_.now - std::max(copy.since, floor_.shop.warmup);
}

void Tooling::finish() {
  for (const auto& copies : pools_) {
    for (const Copy& copy : copies) {
      if (copy.held) count_held(copy);
    }
  }
}

}  // namespace shoptwin
