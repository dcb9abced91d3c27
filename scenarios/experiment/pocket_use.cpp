#include "scenarios/experiment/pocket_use.hpp"

#include <algorithm>

namespace shoptwin {

PocketUse pocket_use(const Shop& shop, GroupId group, const Outcome& outcome) {
  const MachineGroup& machines = shop.machines[group];
  PocketUse all;
  for (const ToolUse& use : outcome.tool_uses) {
    if (use.machine != group) continue;
    const std::int64_t pockets = shop.pockets_for(group, use.tool);
    all.needed += use.lots * pockets;
    // A magazine without a limit loses a tool only to another machine, which more pockets would not prevent.
    if (!machines.magazine || machines.unlimited) continue;
    const std::int64_t first_loads = contains(machines.loaded, use.tool) ? 0 : machines.count * pockets;
    all.loaded_again += std::max<std::int64_t>(0, use.loads - first_loads);
  }
  return all;
}

double all_tool_loads(const Outcome& outcome) {
  double loads = 0;
  for (const GroupOutcome& group : outcome.machines) loads += static_cast<double>(group.tool_loads);
  return loads;
}

Duration time_spent(const TimeAccount& account, Cause cause, GroupId group) {
  Duration time{};
  for (const TimeSpent& spent : account) {
    if (spent.cause == cause && GroupId(spent.subject) == group) time += spent.time;
  }
  return time;
}

}  // namespace shoptwin
