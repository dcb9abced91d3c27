#include "scenarios/experiment/pool_hours.hpp"

#include <algorithm>
#include <set>

#include "scenarios/experiment/figures.hpp"

namespace shoptwin {
namespace {

/// How many changeovers and tool loads the station has to do shows only in a run.
double supply_of_station(const Run& run, GroupId id) {
  const auto mean_s = [&](auto time) {
    return over_replications(run, [&](const Outcome& one) { return seconds(time(one.machines[id])); }).mean.value_or(0);
  };
  const double station_s = mean_s([](const GroupOutcome& one) { return one.station_setup + one.station_load; });
  const double spindle_s = mean_s(std::mem_fn(&GroupOutcome::busy));
  return station_s > 0 && spindle_s > 0 ? spindle_s / station_s : HUGE_VAL;
}

/// The pallets of one machine for which there are fixtures.
double pallets_with_fixtures(const MachineGroup& group, const PlannedRuns& runs) {
  std::set<ResourceId> fixtures;
  double copies = 0;
  for (const PlannedRun& lot_run : runs) {
    const std::span<const Claim> claims = lot_run.sheet->claims;
    if (claims.empty() || claims.front().resource.kind != ResourceId::Kind::fixture) return group.pool;
    if (fixtures.insert(claims.front().resource).second) copies += claims.front().copies;
  }
  return std::clamp<double>(copies / group.count, 1, group.pool);
}

/// How much of so many seconds of work the spindle can expect to do before some tool has no fresh copy left. When the
/// crew leaves, each tool's sisters are fresh, and the copy in use is anywhere in its life.
double until_a_tool_is_worn(const Shop& shop, const PlannedRuns& runs, double spindle_s, double most_s) {
  struct Wear {
    double lives_a_second = 0;
    int copies = 1;
  };
  std::map<ToolId, Wear> wear;
  for (const PlannedRun& lot_run : runs) {
    for (const auto& [tool, wear_s] : lot_run.wear_s()) {
      wear[tool].lives_a_second += lot_run.count * wear_s / seconds(shop.tools[tool].life.value_or(kNever)) / spindle_s;
      wear[tool].copies = lot_run.copies_of(tool);
    }
  }
  for (const auto& [tool, one] : wear) most_s = std::min(most_s, one.copies / one.lives_a_second);
  constexpr int kSlices = 100;
  double expected_s = 0;
  for (int slice = 0; slice < kSlices; ++slice) {
    const double after_s = (slice + 0.5) / kSlices * most_s;
    double all_last = 1;
    for (const auto& [tool, one] : wear) all_last *= std::clamp(one.copies - after_s * one.lives_a_second, 0.0, 1.0);
    expected_s += all_last * most_s / kSlices;
  }
  return expected_s;
}

}  // namespace

Pace pace_of_pool(const Run& run, GroupId id, const PlannedRuns& runs, double setups_that_fit) {
  const MachineGroup& group = run.shop().machines[id];
  double lots = 0;
  double spindle_s = 0;
  double pallet_cycles = 0;
  double pallets_at_once = 0;
  bool needs_loading = false;
  for (const PlannedRun& lot_run : runs) {
    const double cycles = 1.0 * lot_run.loads / lot_run.sheet->faces;
    lots += lot_run.count;
    spindle_s += lot_run.count * lot_run.mean.total_s();
    pallet_cycles += lot_run.count * cycles;
    pallets_at_once += lot_run.count * std::min<double>(cycles, lot_run.sheet->pool_pallets());
    needs_loading = needs_loading || lot_run.sheet->has_loading();
  }
  if (spindle_s <= 0) return group.load_time.always_zero() ? Pace::never_stops() : Pace::stops_at_once();
  const double cycle_s = spindle_s / pallet_cycles;
  const double pallets = std::clamp(setups_that_fit * pallets_at_once / lots, 1.0, pallets_with_fixtures(group, runs));
  // Pallets that take no loading are filled again with nobody there.
  const double ready_s = needs_loading ? pallets * cycle_s : seconds(kLongestRun);
  Pace pace = Pace::of(cycle_s, ready_s - cycle_s, until_a_tool_is_worn(run.shop(), runs, spindle_s, ready_s));
  if (const double supply = supply_of_station(run, id); needs_loading || supply < 1) pace.supply = supply;
  return pace;
}

}  // namespace shoptwin
