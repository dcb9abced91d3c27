#include "scenarios/optimize/moves/moves.hpp"

namespace shoptwin {

bool change_arrivals(Draft& draft) {
  const Workbench& bench = draft.bench;
  const PartId part = bench.random.pick(bench.problem.free_arrivals);
  const Route*& present = draft.schedule.arrival_routes[part];
  const double pieces = bench.problem.scenario.lot_sizes[part];
  const Route* route = bench.random.chance(tuning::kWholePlanOfArrivals)
                           ? from_pool(bench, part, *present, pieces)
                           : on_other_machine(bench, part, *present, bench.random.below(present->plan.size()), pieces);
  if (route != nullptr) present = route;
  return route != nullptr;
}

}  // namespace shoptwin
