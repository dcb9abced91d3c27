#pragma once

#include "scenarios/input/node.hpp"
#include "sim/schedule.hpp"

namespace shoptwin {

/// A plan as a scenario would give it, with nothing left to defaults.
Node plan_node(const Shop& shop, PartId part, const Plan& plan);

/// Turns as `simulation.sequence` and `simulation.preference` list them.
Node turns_node(const Shop& shop, const std::vector<Turn>& turns);

}  // namespace shoptwin
