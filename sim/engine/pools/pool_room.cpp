#include "sim/engine/pools/pool_room.hpp"

#include <algorithm>

#include "sim/engine/resources/skills.hpp"

namespace shoptwin {
namespace {

bool is_in_use(const Face& face, std::span<const int> kinds_in_use) {
  return face.set_up_for != nullptr && contains(kinds_in_use, face.set_up_for->kind);
}

}  // namespace

std::optional<Blockage> PoolRoom::blocks(const Kit& kit) const {
  if (!kit.is_for_pallet_pool) return std::nullopt;
  const Group& group = floor_.groups[kit.machine];
  // While the group is stopped, the question is whether the lot could start once it goes on.
  const bool any_works = group.has_room();
  std::optional<Blockage> first;
  for (const Machine* machine : group.vacant) {
    if (machine->presence != Presence::there || (any_works && !machine->can_work())) continue;
    const std::optional<Blockage> blockage = can_join_station(*machine->pool, *kit.sheet)
                                                 ? lack_of(*machine, *kit.sheet)
                                                 : Blockage{Cause::queue, static_cast<int>(group.id.index())};
    if (!blockage) return std::nullopt;
    if (!first) first = blockage;
  }
  return first;
}

void PoolRoom::keep_copies_for(const Lot& lot, int by) {
  if (!lot.sends_transfer_batches()) return;
  for (const Claim& claim : lot.sheet->claims) {
    CopyPools& copies = claim.resource.kind == ResourceId::Kind::fixture ? static_cast<CopyPools&>(fixtures_) : tools_;
    copies.keep_for_pallet_pools(floor_.book.pool_of(claim.resource), by);
  }
}

bool PoolRoom::has_fixture(const Pallet& pallet, const SetupSheet& sheet) const {
  const Claim* const claim = fixture_of(sheet);
  if (claim == nullptr || pallet.fixture == nullptr) return claim == nullptr && pallet.fixture == nullptr;
  return pallet.fixture->pool == floor_.book.pool_of(claim->resource);
}

bool PoolRoom::can_join_station(PalletPool& pool, const SetupSheet& sheet) const {
  if (pool.at_station == nullptr) return true;
  if (!has_fixture(*pool.at_station, sheet)) return false;
  // Otherwise the loads that are on it would wait for the next shift too.
  if (sheet.changeover().mean > kNoTime && pool.at_station->free_face_for(sheet) == nullptr)
    return floor_.any_on_shift(sheet.changeover().crews);
  return !sheet.has_loading() || floor_.any_on_shift(sheet.piece_steps.front().crews);
}

std::optional<Blockage> PoolRoom::lack_of(const Machine& machine, const SetupSheet& sheet) const {
  PalletPool& pool = *machine.pool;
  for (const Claim& claim : sheet.claims) {
    const int copies = floor_.book.pool_of(claim.resource);
    if (claim.resource.kind == ResourceId::Kind::fixture) {
      const Pallet* const open = pool.at_station;
      const bool has_face = open != nullptr && !open->is_full() && has_fixture(*open, sheet);
      if (fixtures_.free_in(copies) == 0 && !has_face) return fixtures_.lack_of(copies);
    } else if (tools_.free_in(copies) == 0 && machine.tools->slots[ToolId(claim.resource.index)].holders == 0) {
      return tools_.lack_of(copies);
    }
  }
  if (!machine.tools->has_room_for(sheet))
    return Blockage{Cause::pocket, static_cast<int>(sheet.machine.index()), MachineState::waiting_tool};
  if (!sheet.staffing.is_skill() ||
      floor_.any_on_shift(Skills::needed_to_begin(sheet.staffing, pool.pallet_set_up_for(sheet) != nullptr)))
    return std::nullopt;
  return Skills::kNobodyThere;
}

Pallet& PoolRoom::pallet_to_change_over(PalletPool& pool, const SetupSheet& sheet,
                                        std::span<const int> kinds_in_use) const {
  const Claim* const claim = fixture_of(sheet);
  const bool spares_moving_it =
      claim != nullptr && (claim->installing || !fixtures_.has_in_store(floor_.book.pool_of(claim->resource)));
  const auto preference = [&](const Pallet& pallet) {
    if (!pallet.is_free()) return std::tuple(true, true, true, kNever);
    return std::tuple(false, !(spares_moving_it && has_fixture(pallet, sheet)),
                      std::ranges::any_of(pallet.faces, [&](const Face& one) { return is_in_use(one, kinds_in_use); }),
                      pallet.freed);
  };
  return *std::ranges::min_element(pool.pallets, {}, preference);
}

PoolRoom::Place PoolRoom::place_for(const Machine& machine, const SetupSheet& sheet) const {
  PalletPool& pool = *machine.pool;
  if (Pallet* pallet = pool.pallet_set_up_for(sheet))
    return {pallet, static_cast<int>(pallet->free_face_for(sheet) - pallet->faces.data()), true};
  std::vector<int> kinds_in_use;
  for (const BegunLot& begun : pool.begun) {
    if (begun.has_more_to_load()) kinds_in_use.push_back(begun.lot->sheet->kind);
  }
  Pallet& pallet = pool.at_station != nullptr ? *pool.at_station : pallet_to_change_over(pool, sheet, kinds_in_use);
  if (!has_fixture(pallet, sheet)) return {&pallet, 0, false};
  const auto face = std::ranges::min_element(pallet.faces, {}, [&](const Face& one) {
    return std::tuple(one.is_loaded, is_in_use(one, kinds_in_use), one.set_up_for != nullptr);
  });
  return {&pallet, static_cast<int>(face - pallet.faces.begin()), true};
}

}  // namespace shoptwin
