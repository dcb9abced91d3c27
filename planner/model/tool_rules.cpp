#include "planner/model/tool_rules.hpp"

namespace shoptwin {

bool can_cut(const Equipment& equipment, const Operation& operation, GroupId machine, ToolId chosen) {
  bool can = true;
  for_each_wear(operation, machine, chosen, [&](ToolId tool, Duration wear) {
    can = can && equipment.can_get(machine, tool) && equipment.lasts(tool, wear);
  });
  return can;
}

int pockets_needed(const Equipment& equipment, GroupId machine, std::span<const ToolId> tools) {
  int pockets = 0;
  for (const ToolId tool : tools) pockets += equipment.pockets_for(machine, tool);
  return pockets;
}

bool fit_magazine(const Equipment& equipment, GroupId machine, std::span<const ToolId> tools) {
  const std::optional<int> left = equipment.pockets_left(machine);
  return !left || pockets_needed(equipment, machine, tools) <= *left;
}

}  // namespace shoptwin
