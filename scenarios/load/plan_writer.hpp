#pragma once

#include "scenarios/document/node.hpp"
#include "sim/model/schedule.hpp"

namespace shoptwin {

/// A plan as a scenario would give it, with nothing left to defaults.
Node plan_node(const Shop& shop, PartId part, const Plan& plan);

/// To the second, and with its time even at midnight, since a date alone can mean either end of its day.
Node instant_node(const WallClock& clock, Instant instant);

/// Turns as `simulation.sequence` and `simulation.preference` list them.
Node turns_node(const Shop& shop, const std::vector<OrderSetup>& turns);

}  // namespace shoptwin
