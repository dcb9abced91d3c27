#pragma once

#include "sim/engine/resources/copy_pools.hpp"

namespace shoptwin {

/// The tools that have a `count`. Wear stays with each copy, and a job's cuts add to it.
class CountedTools final : public CopyPools {
 public:
  explicit CountedTools(FloorState& floor)
      : CopyPools(floor, ResourceId::Kind::tool, count_of(floor.shop.tools),
                  {Cause::tool, 0, MachineState::waiting_tool}) {}

  void take(Machine& machine, Lot& lot, Entry entry, Handover& last) override {
    // Magazines has done this for a machine that has MachineTools.
    if (!machine.tools) CopyPools::take(machine, lot, entry, last);
  }

 private:
  void take_off(Copy& copy) override {
    Machine& machine = *copy.on;
    if (!machine.tools) return CopyPools::take_off(copy);
    const ToolId tool(lack_of(copy.pool).subject);
    std::erase(machine.tools->slots[tool].counted, &copy);
    machine.tools->magazine.change(tool, -1);
    SetUp& set_up = machine.set_up;
    if (set_up.kind && !machine.tools->magazine.has(tool) && set_up.last->uses(tool)) set_up.kind.reset();
  }
};

}  // namespace shoptwin
