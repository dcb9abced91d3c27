#pragma once

#include <span>
#include <string>

#include "planner/model/equipment.hpp"
#include "planner/model/part.hpp"

namespace shoptwin {

// What the plan rules ask of tools. `chosen` is one of the operation's `tools`, or none.

/// Calls `take` with each tool that the operation cuts with on the machine, and the wear that one piece gives it.
/// For a program, it does so for each tool call, with the wear of one load.
template <class Take>
void for_each_wear(const Operation& operation, GroupId machine, ToolId chosen, Take take) {
  const MachineOption& option = operation.on(machine);
  for (std::size_t place = 0; place < operation.tool_set.size(); ++place)
    take(operation.tool_set[place].tool, operation.cut_with(place, option.given));
  if (chosen && operation.tool_set.empty()) take(chosen, option.wear);
}

/// Whether the machine can get each tool that the operation cuts with, and each lasts for its cut.
bool can_cut(const Equipment& equipment, const Operation& operation, GroupId machine, ToolId chosen);

/// The pockets that these different tools take beside the machine's resident ones.
int pockets_needed(const Equipment& equipment, GroupId machine, std::span<const ToolId> tools);
bool fit_magazine(const Equipment& equipment, GroupId machine, std::span<const ToolId> tools);

/// Whether the machine can cut the operation, and has room for its tools, in a setup with no other.
bool can_cut_alone(const Equipment& equipment, const Operation& operation, GroupId machine, ToolId chosen);

/// Why these different tools do not fit, like "3 tools, but the magazine of vmc holds 2".
std::string lack_of_pockets(const Equipment& equipment, GroupId machine, std::span<const ToolId> tools);

}  // namespace shoptwin
