#pragma once

#include "scenarios/optimize/moves/draft.hpp"

namespace shoptwin {

// Each move changes a draft a little, and gives false if its random choices changed nothing.

/// Another dispatch rule, without any imposed order.
bool change_rule(Draft& draft);
/// Other plans or machines for some named orders.
bool change_plans(Draft& draft);
/// Another plan or machine for a part that arrives.
bool change_arrivals(Draft& draft);
/// One lot goes before or behind another.
bool reorder(Draft& draft);

// The other routes that those moves choose from; null if the random choices gave none.

/// One of the cheaper plans that the planner has offered.
const Route* from_pool(const Workbench& bench, PartId part, const Route& present, double pieces);
/// The present plan with one setup on another machine, or else with another tool.
const Route* on_other_machine(const Workbench& bench, PartId part, const Route& present, int setup, double pieces);

}  // namespace shoptwin
