#pragma once

#include <string>
#include <vector>

#include "planner/model/equipment.hpp"
#include "planner/model/part.hpp"
#include "planner/model/plan.hpp"

namespace shoptwin {

/// A broken plan rule, and where in the plan it shows.
struct PlanFault {
  std::string code;
  std::string message;  ///< What is wrong, and what would fix it.
  int setup = -1;       ///< -1: the plan as a whole.
  int cut = -1;         ///< -1: the setup as a whole.
};

/// Every rule that the plan breaks; none for a valid plan.
std::vector<PlanFault> check_plan(const Part& part, const Equipment& equipment, const Plan& plan);

/// The other groups, in file order, on which a valid setup keeps the plan rules just as it is.
std::vector<GroupId> alternates_of(const Part& part, const Equipment& equipment, const Setup& setup);

/// Fills in each clamping, tool and direction that is left out with the first listed that fits. Where indexing
/// takes time, the directions are those that need the least of it.
void complete_plan(const Part& part, const Equipment& equipment, Plan& plan);

}  // namespace shoptwin
