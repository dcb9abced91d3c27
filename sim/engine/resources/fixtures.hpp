#pragma once

#include "sim/engine/pools/pallet_pool.hpp"
#include "sim/engine/resources/copy_pools.hpp"

namespace shoptwin {

/// The shop's fixtures. The time for which each is held is one of a run's results.
class Fixtures final : public CopyPools {
 public:
  explicit Fixtures(FloorState& floor)
      : CopyPools(floor, ResourceId::Kind::fixture, count_of(floor.shop.fixtures),
                  {Cause::fixture, 0, MachineState::waiting_fixture}) {}

 private:
  void take_off(Copy& copy) override {
    if (copy.on->pool == nullptr) return CopyPools::take_off(copy);
    PalletPool& pool = *copy.on->pool;
    pool.clamp(*std::ranges::find(pool.pallets, &copy, &Pallet::fixture), nullptr, 1);
  }
  void count_held(int index, Period span) override {
    if (floor_.in_window(span.to))
      floor_.result.outcome.fixtures_held[FixtureId(index)] += span.to - std::max(span.from, floor_.shop.warmup);
  }
};

}  // namespace shoptwin
