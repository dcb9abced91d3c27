#include "planner/model/tool_rules.hpp"

#include <fmt/core.h>

#include "planner/core/words.hpp"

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

bool can_cut_alone(const Equipment& equipment, const Operation& operation, GroupId machine, ToolId chosen) {
  int pockets = 0;
  operation.for_each_tool(chosen, [&](ToolId tool) { pockets += equipment.pockets_for(machine, tool); });
  return can_cut(equipment, operation, machine, chosen) && pockets <= equipment.pockets_left(machine).value_or(pockets);
}

std::string lack_of_pockets(const Equipment& equipment, GroupId machine, std::span<const ToolId> tools) {
  const MachineGroup& group = equipment.machines[machine];
  const int pockets = pockets_needed(equipment, machine, tools);
  const auto others = std::ranges::count_if(tools, [&](ToolId tool) { return !equipment.is_resident(machine, tool); });
  const char* not_resident = others == 1 ? " that is not resident" : " that are not resident";
  return fmt::format("{}{}{}, but the magazine of {} holds {}{}", counted(others, "tool"),
                     others < std::ssize(tools) ? not_resident : "",
                     pockets > others ? fmt::format(", in {} pockets counting sisters", pockets) : "", group.name,
                     equipment.pockets_left(machine).value_or(0),
                     group.resident.empty() ? "" : " beside its resident tools");
}

}  // namespace shoptwin
