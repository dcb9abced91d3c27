#include "scenarios/decide/ample.hpp"

#include <algorithm>

#include "scenarios/document/limits.hpp"
#include "scenarios/experiment/replications.hpp"

namespace shoptwin {

Run with_ample_capacity(const Run& run, int replications, const Execution& execution) {
  auto scenario = std::make_shared<Scenario>(run.scenario());
  scenario->replications = replications;
  Shop& shop = scenario->shop;
  // A lot holds at most a machine and one that inspects, and a fixture for each pallet. Idle machines cost time, and
  // more lots than this are hardly ever at one group when none has to wait.
  constexpr double kMostAtOnce = 500;
  double lots = 0;
  for (const Order& order : shop.orders) lots += order.lots();
  for (const Arrivals& stream : shop.arrivals) lots += shop.expected_orders(stream) * stream.pattern.lots();
  const int many =
      static_cast<int>(std::min({2 * lots, kMostAtOnce, 1.0 * limits::kMachines / count_of(shop.machines)}));
  const bool has_sisters = std::ranges::any_of(shop.tools, [](const Tool& tool) { return tool.sisters > 0; });
  int pallets = 1;
  for (MachineGroup& group : shop.machines) {
    if (!group.unlimited) group.count += many;
    pallets = std::max({pallets, group.pallets, group.pool});
    // The new machines begin with the same tools as the others. Without a count, each has its own copies.
    for (const ToolId tool : group.resident) shop.tools[tool].count.reset();
    for (const ToolId tool : group.loaded) shop.tools[tool].count.reset();
    // Further copies of a tool can be further sisters, which need pockets.
    if (group.keeps_tools() || has_sisters) group.magazine.reset();
  }
  for (Crew& crew : shop.crews) crew.count += many;
  for (Fixture& fixture : shop.fixtures) fixture.count += many * pallets;
  for (Tool& tool : shop.tools) {
    if (tool.count) *tool.count += many * (1 + tool.sisters);
  }
  scenario->dispatching.sequence.clear();
  Run ample;
  ample.variant = {"ample", std::move(scenario), {}};
  ample.plans = run.plans;
  replicate({&ample, 1}, execution);
  return ample;
}

}  // namespace shoptwin
