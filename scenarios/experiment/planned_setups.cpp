#include "scenarios/experiment/planned_setups.hpp"

#include <algorithm>

#include "planner/model/plan_rules.hpp"
#include "planner/model/steps.hpp"

namespace shoptwin {

void for_each_setup_in_use(const Run& run, const std::function<void(const Product&, const Setup&)>& take) {
  const Shop& shop = run.shop();
  const auto take_plan = [&](const Product& part, const Plan& plan) {
    for (const Setup& setup : plan) {
      take(part, setup);
      if (!shop.alternates_free || setup.fixed) continue;
      Setup moved = setup;
      for (const GroupId other : alternates_of(part, shop, setup)) {
        moved.machine = other;
        take(part, moved);
      }
    }
  };
  for (const auto& [part, used] : run.plans.of_parts) take_plan(shop.parts[part], used.plan);
  for (const auto& [order, used] : run.plans.of_orders) take_plan(shop.parts[shop.orders[order].part], used.plan);
}

Table<GroupId, char> cell_machines(const Run& run) {
  const Shop& shop = run.shop();
  Table<GroupId, char> is_cell;
  for (const MachineGroup& group : shop.machines) is_cell.push_back(group.keeps_tools() ? 1 : 0);
  if (std::ranges::none_of(shop.tools, &Tool::sisters)) return is_cell;
  for_each_setup_in_use(run, [&](const Product& part, const Setup& setup) {
    for (const ToolId tool : tools_of(part, setup)) {
      if (shop.tools[tool].sisters > 0) is_cell[setup.machine] = 1;
    }
  });
  return is_cell;
}

}  // namespace shoptwin
