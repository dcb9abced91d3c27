#pragma once

#include "sim/engine/resources/fixtures.hpp"
#include "sim/engine/resources/tools.hpp"

namespace shoptwin {

/// Says whether a pool can take a load of some setup, and on which pallet.
class PoolRoom final : public Resource {
 public:
  /// Where a load would go.
  struct Place {
    Pallet* pallet;
    int face;
    bool has_fixture;  ///< The pallet has the load's fixture already, or neither has one.

    FamilyId family() const { return pallet->faces[face].family; }
    bool is_set_up_for(const SetupSheet& sheet) const { return pallet->faces[face].suits(sheet); }
  };

  PoolRoom(const FloorState& floor, Fixtures& fixtures, CountedTools& tools)
      : floor_(floor), fixtures_(fixtures), tools_(tools) {}

  bool is_used() const override {
    return std::ranges::any_of(floor_.shop.machines, [](const MachineGroup& group) { return group.pool > 0; });
  }
  /// Nothing if any vacant pool of the group can take it, or if none is vacant.
  std::optional<Blockage> blocks(const Kit& kit) const override;

  /// The machine must be vacant.
  bool can_load(const Machine& machine, const SetupSheet& sheet) const {
    return can_join_station(*machine.pool, sheet) && !lack_of(machine, sheet);
  }
  /// What a load would lack even if the station and a pallet were free.
  std::optional<Blockage> lack_of(const Machine& machine, const SetupSheet& sheet) const;
  /// The machine must be vacant.
  Place place_for(const Machine& machine, const SetupSheet& sheet) const;
  /// For a lot that begins in a pool, or with -1 is done there: if it sends transfer batches, other machines must leave
  /// it a copy of all that it claims.
  void keep_copies_for(const Lot& lot, int by);
  /// The setup's claim on a fixture; null if it has none.
  static const Claim* fixture_of(const SetupSheet& sheet) {
    const bool has_one = !sheet.claims.empty() && sheet.claims.front().resource.kind == ResourceId::Kind::fixture;
    return has_one ? &sheet.claims.front() : nullptr;
  }

 private:
  bool has_fixture(const Pallet& pallet, const SetupSheet& sheet) const;
  /// False if a tombstone is at the station, and the load cannot go on it now.
  bool can_join_station(PalletPool& pool, const SetupSheet& sheet) const;
  Pallet& pallet_to_change_over(PalletPool& pool, const SetupSheet& sheet, std::span<const int> kinds_in_use) const;

  const FloorState& floor_;
  Fixtures& fixtures_;
  CountedTools& tools_;
};

}  // namespace shoptwin
