#include "planner/search/station_times.hpp"

#include <algorithm>
#include <cmath>

#include "planner/model/mean_times.hpp"

namespace shoptwin {
namespace {

/// The spindle begins when the first pallet is ready, and proves out each face that was changed over. The lot takes
/// a second pallet while the first is cut. Whether it takes more depends on its operations, so those are left out.
void count_in_pool(const SearchSpace& space, const StationTimes& own, StationCounts& counts) {
  // A lot that is held up, or whose pieces come in transfer batches, may never fill a tombstone, or need a second
  // pallet.
  const bool comes_whole =
      space.delays == Delays::none &&
      std::ranges::none_of(space.part.operations, [](const Operation& one) { return one.send_ahead.has_value(); });
  counts.changeovers = comes_whole ? std::min<double>(counts.loads, own.faces) : 1;
  counts.prove_outs = comes_whole ? std::min<double>(counts.loads, own.faces * std::min(2, own.pallets)) : 1;
  counts.inspections = counts.changeovers;
  // Even an only pallet is loaded while the spindle waits for an inspection.
  if (own.pallets > 1 || own.inspection > 0) counts.loadings = std::min(counts.loadings, counts.changeovers * own.size);
}

/// Than the cycle of all the operations that the station could do.
bool loading_is_slower(const SearchSpace& space, int station, const StationTimes& own) {
  double longest_cycle = own.cycle;
  for (int u = 0; u < space.size(); ++u) {
    if (!space.offers(u, station)) continue;
    const MachineOption& times = space.part.operations[OperationId(u)].on(space.stations[station].machine_id);
    longest_cycle += own.size * seconds(times.time) + seconds(times.time_per_load) + own.index;
  }
  return longest_cycle < own.size * own.loading;
}

}  // namespace

StationTimes::StationTimes(const SearchSpace& space, const Station& at, const Goal& goal) {
  const CompiledSetup bare(space.part, space.equipment, {at.machine_id, at.clamping, {}});
  const MachineGroup& group = *bare.group;
  size = bare.pieces_per_load;
  is_pool = group.pool > 0;
  pallets = is_pool ? bare.pool_pallets() : bare.pallets;
  faces = bare.faces;
  loading = seconds(bare.mean_loading());
  tool_change = seconds(group.paced(group.tool_change_time.mean()));
  inspection = bare.inspection != nullptr ? seconds(bare.inspection->mean) : 0;
  prove_out = bare.prove_out != nullptr ? seconds(bare.prove_out->mean) : 0;
  changeover = seconds(bare.changeover().mean);
  if (space.part.is_named(at.clamping) && space.part.clampings[at.clamping].directions.size() > 1)
    index = seconds(group.paced(group.index_time.mean()));
  if (const auto& time = group.tool_load_time) tool_load = seconds(time->mean()) / group.efficiency;
  mounting = seconds(bare.mean_extra_time({}, [&](ResourceId resource) {
    return std::ranges::any_of(goal.taken_as_done, [&](const Installation& done) {
      return done.machine == bare.machine && done.resource == resource;
    });
  }));
  CuttingPosition position;
  cycle = seconds(mean_cycle(bare, size, position));
}

double StationTimes::loads_for(double pieces) const { return std::max(1.0, std::ceil(pieces / size)); }

StationCounts count_at_station(const SearchSpace& space, int station, const StationTimes& own, double pieces) {
  const double loads = own.loads_for(pieces);
  const bool overlaps = loads > own.faces && own.pallets > 1;
  StationCounts counts{pieces, pieces, loads, loads - 1};
  if (overlaps && loading_is_slower(space, station, own)) {
    counts = {pieces, pieces - (loads - 1) * own.size, 1, (loads - 1) / loads, 0};
    counts.waits_for_station = own.is_pool;
    counts.lot_times = own.is_pool ? 0 : 1;
  } else if (own.is_pool) {
    count_in_pool(space, own, counts);
  } else if (overlaps) {
    counts.loadings = own.size;
  }
  return counts;
}

}  // namespace shoptwin
