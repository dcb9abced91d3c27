#include "planner/search/any_run.hpp"

#include "planner/search/bounds.hpp"
#include "planner/search/decoder.hpp"
#include "planner/search/overlap.hpp"
#include "planner/search/planner.hpp"
#include "planner/search/reuse.hpp"

namespace shoptwin {
namespace {

/// The day on which the clocks go forward.
constexpr Duration kShortestDay = std::chrono::hours(23);

/// The planner counts a lead day at its mean length. Without a calendar that is a fifth of a week, weekend and all, but
/// a lot that is sent on a Monday is back sooner.
bool may_be_back_sooner(const Part& part, const Equipment& equipment) {
  const auto may_be_sooner = [&](const MachineOption& on) {
    return on.given.lead_days > 0 && equipment.machines[on.machine].working_day > kShortestDay;
  };
  return std::ranges::any_of(part.operations,
                             [&](const Operation& one) { return std::ranges::any_of(one.machines, may_be_sooner); });
}

/// A lot that is held up at a pool's station finds its own pallet free again, and so changes fewer over. One that finds
/// some copies of a counted tool in use elsewhere loads fewer sisters.
bool may_gain_by_delay(const Part& part, const Equipment& equipment, double lot_size) {
  const auto has_counted_sisters = [&](ToolId id) {
    return equipment.tools[id].count && equipment.tools[id].sisters > 0;
  };
  return std::ranges::any_of(part.operations, [&](const Operation& operation) {
    const bool may_lack_sisters = std::ranges::any_of(operation.tools, has_counted_sisters) ||
                                  std::ranges::any_of(operation.tool_set, has_counted_sisters, &SetTool::tool);
    return std::ranges::any_of(operation.machines, [&](const MachineOption& on) {
      const MachineGroup& group = equipment.machines[on.machine];
      return (group.pool > 0 && lot_size > 1) || (group.tool_load_time && may_lack_sisters);
    });
  });
}

double least_time_with_delays(const Part& part, Equipment equipment, Goal goal) {
  for (Tool& tool : equipment.tools) tool.sisters = tool.count ? 0 : tool.sisters;
  goal.taken_as_done = shareable_installations(part, equipment, goal);
  const SearchSpace space(part, equipment, goal, Delays::any);
  const Score score = part.routed ? Decoder(space, Decoder::kQuick).score(space.in_file_order())
                                  : least_score(space, least_setups(space));
  return bound_with_overlap(part, equipment,
                            space.least_value(score) + least_tool_loads_among(part, goal.taken_as_done));
}

}  // namespace

bool can_beat_planned_time(const Part& part, const Equipment& equipment, const Goal& goal) {
  return goal.objective == Objective::time && !goal.prices &&
         (may_be_back_sooner(part, equipment) || may_gain_by_delay(part, equipment, goal.lot_size));
}

double for_any_run(double bound, const Part& part, const Equipment& equipment, const Goal& goal) {
  if (!can_beat_planned_time(part, equipment, goal)) return bound;
  Equipment quick_suppliers = equipment;
  for (MachineGroup& group : quick_suppliers.machines) group.working_day = std::min(group.working_day, kShortestDay);
  Part quick_part = part;
  for (Operation& operation : quick_part.operations) {
    for (MachineOption& on : operation.machines) on = machine_option(quick_suppliers, on.machine, operation, on.given);
  }
  return std::min(bound, may_gain_by_delay(part, equipment, goal.lot_size)
                             ? least_time_with_delays(quick_part, quick_suppliers, goal)
                             : quick_lower_bound(quick_part, quick_suppliers, goal));
}

}  // namespace shoptwin
