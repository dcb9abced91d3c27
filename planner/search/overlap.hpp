#pragma once

#include "planner/model/objective.hpp"

namespace shoptwin {

// The searches add times up. Where pallets or transfer batches let them overlap, these mend what a search has found.

/// Moves setups to their alternates for as long as that makes the lot quicker.
void shorten_by_overlap(const Part& part, const Equipment& equipment, double pieces, Plan& plan);

/// The least time for a lot, given the least that the searches' sum can be.
double bound_with_overlap(const Part& part, double least_sum);

}  // namespace shoptwin
