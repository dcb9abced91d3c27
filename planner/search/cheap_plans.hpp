#pragma once

#include <vector>

#include "planner/search/planner.hpp"

namespace shoptwin {

/// A plan's machines in order, which is its *route*.
std::vector<GroupId> machines_of(const Plan& plan);

/// The part with these machines taken from every operation's candidates.
Part without_machines(Part part, const std::vector<GroupId>& machines);
/// An operation that must be done but has no candidate machine; none if there is no such.
OperationId first_without_machine(const Part& part);

/// The cheapest plan that is found for one lot by the objective `money`. A step may be on any of its candidates,
/// whichever the shop plans on.
Planned cheapest_plan(const Part& part, const Equipment& equipment, double lot_size, const SearchSettings& settings);

/// Cheap plans whose routes differ from this plan's and from each other, the cheapest first. They are the plan with one
/// setup on an alternate, and the cheapest plans that do without one of its machines.
std::vector<Plan> next_cheapest_plans(const Part& part, const Equipment& equipment, double lot_size,
                                      const Plan& cheapest, const SearchSettings& settings);

}  // namespace shoptwin
