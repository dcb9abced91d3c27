#include "sim/engine/tooling.hpp"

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
  std::vector<Copy*>& rack = best->on->rack.copies_;
  std::erase(rack, best);
  // With a fixture left on one pallet, it is still set up.
  if (std::ranges::count(rack, pool, &Copy::pool) == 0) best->on->set_up.kind.reset();
  return *best;
}

void Tooling::clear_rack(Machine& machine, const Kit& kit, int pallets) const {
  std::vector<Copy*>& rack = machine.rack.copies_;
  for (Copy* copy : rack) {
    const auto is_earlier_copy = [&](const Copy* other) { return other->pool == copy->pool && other < copy; };
    const bool is_spare = machine.group->spec->pallets > 1 && std::ranges::count_if(rack, is_earlier_copy) >= pallets;
    if (is_spare || !contains(kit.pools, copy->pool)) copy->on = nullptr;
  }
  std::erase_if(rack, [](const Copy* copy) { return copy->on == nullptr; });
}

void Tooling::take_one(Machine& machine, int pool) {
  std::vector<Copy*>& rack = machine.rack.copies_;
  const auto own = std::ranges::find_if(rack, [&](const Copy* copy) { return copy->pool == pool && !copy->held; });
  Copy& copy = own != rack.end() ? **own : *rack.emplace_back(&choose(pool));
  // With another copy to spare, this one cannot have held the lot up.
  if (free_[pool] == 1 && copy.since > latest_.since) latest_ = copy;
  copy.on = &machine;
  copy.held = true;
  copy.since = floor_.now;
  change_free(pool, -1);
}

const Copy* Tooling::take(Machine& machine, const Kit& kit, int pallets) {
  if (kit.pools.empty() && machine.rack.copies_.empty()) return nullptr;
  clear_rack(machine, kit, pallets);
  latest_ = {};
  for (const int pool : kit.pools) take_one(machine, pool);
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
