#include "planner/model/magazine.hpp"

namespace shoptwin {

Magazine::Magazine(const Equipment& equipment, GroupId machine)
    : tools_(equipment.tools.size()),
      free_pockets_(equipment.pockets_left(machine).value_or(std::numeric_limits<int>::max())) {
  const MachineGroup& group = equipment.machines[machine];
  for (const ToolId tool : group.resident) tools_[tool].copies = equipment.tools[tool].resident_copies();
  for (const ToolId tool : group.loaded) {
    change(tool, equipment.tools[tool].copies_loaded());
    use(tool);
  }
}

void Magazine::change(ToolId tool, int copies) {
  if (copies == 0) return;
  if (!has(tool)) removable_.push_back(tool);
  tools_[tool].copies += copies;
  free_pockets_ -= copies;
  if (!has(tool)) std::erase(removable_, tool);
}

}  // namespace shoptwin
