#pragma once

#include "sim/engine/resources/copy_pools.hpp"

namespace shoptwin {

/// The tools that have a `count`. Wear stays with each copy, and a job's cuts add to it through the machine's Rack.
class CountedTools final : public CopyPools {
 public:
  explicit CountedTools(FloorState& floor)
      : CopyPools(floor, ResourceId::Kind::tool, count_of(floor.shop.tools),
                  {Cause::tool, 0, MachineState::waiting_tool}) {}
};

}  // namespace shoptwin
