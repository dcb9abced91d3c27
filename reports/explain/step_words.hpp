#pragma once

#include "planner/model/plan.hpp"
#include "sim/model/shop.hpp"

namespace shoptwin {

/// A routing's own number for a step; failing that, the setup's place in the plan.
int step_number_of(const Product& part, const Plan& plan, int setup);
/// The names of its first few operations, less what only repeats a step's number.
std::string description_of(const Product& part, const Setup& setup);

}  // namespace shoptwin
