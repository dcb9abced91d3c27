#include "scenarios/decide/ample.hpp"

#include <algorithm>

#include "scenarios/document/limits.hpp"
#include "scenarios/experiment/replications.hpp"

namespace shoptwin {

Run with_ample_capacity(const Run& run, const Execution& execution) {
  auto scenario = std::make_shared<Scenario>(run.scenario());
  Shop& shop = scenario->shop;
  // A lot holds at most a machine and one that inspects, and a fixture for each pallet. Idle machines cost time, and
  // more lots than this are hardly ever at one group when none has to wait.
  constexpr double kMostAtOnce = 500;
  double lots = 0;
  for (const Order& order : shop.orders) lots += order.lots();
  for (const Arrivals& stream : shop.arrivals) lots += shop.expected_orders(stream) * stream.pattern.lots();
  const int many =
      static_cast<int>(std::min({2 * lots, kMostAtOnce, 1.0 * limits::kMachines / count_of(shop.machines)}));
  int pallets = 1;
  for (MachineGroup& group : shop.machines) {
    if (!group.unlimited) group.count += many;
    pallets = std::max(pallets, group.pallets);
  }
  for (Crew& crew : shop.crews) crew.count += many;
  for (Fixture& fixture : shop.fixtures) fixture.count += many * pallets;
  for (Tool& tool : shop.tools) {
    if (tool.count) *tool.count += many;
  }
  scenario->dispatching.sequence.clear();
  Run ample;
  ample.variant = {"ample", std::move(scenario), {}};
  ample.plans = run.plans;
  replicate({&ample, 1}, execution);
  return ample;
}

}  // namespace shoptwin
