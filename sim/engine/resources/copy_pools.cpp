#include "sim/engine/resources/copy_pools.hpp"

#include <algorithm>

namespace shoptwin {

CopyPools::CopyPools(FloorState& floor, ResourceId::Kind kind, int count, Blockage why)
    : floor_(floor), first_pool_(floor.book.pool_of({kind, 0})), why_(why) {
  for (int index = 0; index < count; ++index) {
    const int copies = floor.book.copies_in(first_pool_ + index);
    pools_.push_back({copies, copies});
    is_used_ = is_used_ || pools_.back().free > 0;
  }
}

std::optional<Blockage> CopyPools::blocks(const Kit& kit) const {
  // A load in a pallet pool can share copies with others.
  if (kit.is_for_pallet_pool) return std::nullopt;
  for (const int pool : kit.pools) {
    if (owns(pool) && pools_[pool - first_pool_].spare == 0) return lack_of(pool);
  }
  return std::nullopt;
}

Copy& CopyPools::choose(int pool) {
  std::vector<Copy>& copies = pools_[pool - first_pool_].copies;
  if (copies.empty()) copies.assign(free_in(pool), Copy{.pool = pool});
  Copy* best = &copies.front();
  for (Copy& copy : copies) {
    if (copy.on == nullptr) return copy;
    if (!copy.held && (best->held || copy.since < best->since)) best = &copy;
  }
  floor_.touch(*best->on->group);
  take_off(*best);
  return *best;
}

void CopyPools::take_off(Copy& copy) {
  Rack& rack = copy.on->rack;
  std::erase(rack.copies_, &copy);
  // With a fixture left on one pallet, it is still set up.
  if (!rack.has(copy.pool)) copy.on->set_up.kind.reset();
}

bool CopyPools::has_in_store(int pool) const {
  const std::vector<Copy>& copies = pools_[pool - first_pool_].copies;
  return copies.empty() || std::ranges::any_of(copies, [](const Copy& copy) { return copy.on == nullptr; });
}

Copy& CopyPools::fetch(Machine& to, int pool) {
  Copy& copy = choose(pool);
  copy.on = &to;
  return copy;
}

void CopyPools::hold(Copy& copy, Handover& last) {
  // With another copy to spare, this one cannot have held the lot up.
  if (free_in(copy.pool) == 1 && copy.since > last.since) last = {copy.since, copy.last_visit, lack_of(copy.pool)};
  copy.held = true;
  copy.since = floor_.now;
  change_free(copy, -1);
}

void CopyPools::release(Copy& copy, int visit) {
  count_held(copy.pool - first_pool_, {copy.since, floor_.now});
  copy.held = false;
  copy.since = floor_.now;
  copy.last_visit = visit;
  change_free(copy, 1);
  // A supplier's machine goes with its lot.
  if (copy.on->group->spec->unlimited) copy.on = nullptr;
}

void CopyPools::clear_rack(Machine& machine, const Lot& lot) const {
  const SetupSheet& sheet = *lot.sheet;
  const auto wanted_from = [&](int pool) {
    const auto is_on_it = [&](const Claim& claim) { return floor_.book.pool_of(claim.resource) == pool; };
    const auto claim = std::ranges::find_if(sheet.claims, is_on_it);
    return claim != sheet.claims.end() ? sheet.copies_wanted(*claim, sheet.loads_for(lot.pieces_left())) : 0;
  };
  std::vector<Copy*>& rack = machine.rack.copies_;
  for (Copy* copy : rack) {
    const auto is_earlier_copy = [&](const Copy* other) { return other->pool == copy->pool && other < copy; };
    if (owns(copy->pool) && std::ranges::count_if(rack, is_earlier_copy) >= wanted_from(copy->pool)) copy->on = nullptr;
  }
  std::erase_if(rack, [](const Copy* copy) { return copy->on == nullptr; });
}

void CopyPools::take_one(Machine& machine, int pool, Handover& last) {
  std::vector<Copy*>& rack = machine.rack.copies_;
  const auto own = std::ranges::find_if(rack, [&](const Copy* copy) { return copy->pool == pool && !copy->held; });
  const bool is_fetched = own == rack.end();
  Copy& copy = is_fetched ? *rack.emplace_back(&fetch(machine, pool)) : **own;
  copy.was_fetched = is_fetched;
  hold(copy, last);
}

void CopyPools::take(Machine& machine, Lot& lot, Entry /*entry*/, Handover& last) {
  clear_rack(machine, lot);
  for (const int pool : floor_.book.kits()[lot.sheet->kit].pools) {
    if (owns(pool)) take_one(machine, pool, last);
  }
}

bool CopyPools::take_spare(Machine& machine, int pool) {
  if (free_for(machine, pool) == 0) return false;
  Handover unused;
  take_one(machine, pool, unused);
  return true;
}

void CopyPools::give_back(Machine& machine) {
  for (Copy* copy : machine.rack.copies_) {
    if (owns(copy->pool) && copy->held) release(*copy, machine.last_visit);
  }
}

void CopyPools::keep_for_pallet_pools(int pool, int by) {
  pools_[pool - first_pool_].kept_for += by;
  count_spare(pool);
}

void CopyPools::change_free(const Copy& copy, int by) {
  Pool& pool = pools_[copy.pool - first_pool_];
  pool.free += by;
  assert(pool.free >= 0 && pool.free <= floor_.book.copies_in(copy.pool));
  if (copy.on->pool != nullptr) pool.held_in_pallet_pools -= by;
  count_spare(copy.pool);
}

void CopyPools::count_spare(int number) {
  Pool& pool = pools_[number - first_pool_];
  const int before =
      std::exchange(pool.spare, pool.free - (pool.kept_for > 0 && pool.held_in_pallet_pools == 0 ? 1 : 0));
  assert(pool.spare >= 0);
  if (before > 0 && pool.spare > 0) return;
  for (const GroupId id : floor_.book.groups_needing(number)) floor_.touch(floor_.groups[id]);
}

void CopyPools::finish() {
  for (const Pool& pool : pools_) {
    for (const Copy& copy : pool.copies) {
      if (copy.held) count_held(copy.pool - first_pool_, {copy.since, floor_.now});
    }
  }
}

}  // namespace shoptwin
