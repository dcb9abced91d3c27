#pragma once

#include "planner/model/magazine.hpp"
#include "sim/engine/resources/rack.hpp"
#include "sim/model/routes.hpp"

namespace shoptwin {

/// The tools of a machine that keeps them, or that may have sisters among them. Only Magazines moves them.
struct MachineTools {
  struct Slot {
    int holders = 0;             ///< The lot, or in a pool the loads, that are using the tool.
    int pockets_held = 0;        ///< By those.
    std::vector<Copy*> counted;  ///< In the order of their numbers. Empty if the machine has copies of its own.
    Wear own;                    ///< Of its own copy, if the tool has no sisters,
    std::vector<Wear*> own_set;  ///< or else of all its own copies, once it has cut with them.
  };

  MachineTools(const Equipment& equipment, GroupId machine)
      : magazine(equipment, machine), slots(equipment.tools.size()), pockets(equipment.pockets_left(machine)) {}

  /// Of a tool without sisters.
  Wear& wear_of(ToolId tool) {
    Slot& slot = slots[tool];
    return slot.counted.empty() ? slot.own : slot.counted.front()->wear;
  }
  /// Whether the setup's tools fit beside those that are in use.
  bool has_room_for(const SetupSheet& sheet) const {
    if (!pockets) return true;
    int needed = pockets_held;
    for (const ToolNeed& need : sheet.tools) needed += slots[need.tool].holders == 0 ? need.pockets : 0;
    return needed <= *pockets;
  }

  Magazine magazine;
  Table<ToolId, Slot> slots;
  std::optional<int> pockets;  ///< Besides those of resident tools; none if there is no limit.
  int pockets_held = 0;
  // On any machine but a pool.
  const SetupSheet* held_for = nullptr;  ///< The setup of its present lot.
  Duration loading_time{};               ///< Of the tools that were put in for that, at 100% efficiency.
};

}  // namespace shoptwin
