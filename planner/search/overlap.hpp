#pragma once

#include "planner/model/objective.hpp"

namespace shoptwin {

// The searches add times up. Pallets, pools and transfer batches let those overlap, and a furnace needs no second
// changeover for a recipe that comes twice. These functions correct what a search has found for that.

/// Whether any of this can make a plan of the part take less than the sum of its times.
bool may_overlap(const Part& part, const Equipment& equipment);

/// Joins setups on machines that index, and moves setups to their alternates, for as long as that makes the lot
/// quicker.
void shorten_by_overlap(const Part& part, const Equipment& equipment, double pieces, Plan& plan);

/// The same for the objective `money`, where the order of the work counts too: it is cheaper to lose a piece early.
void cheapen(const Part& part, const Equipment& equipment, const Goal& goal, Plan& plan);

/// The least money for a lot, given the least that the searches' sum can be.
double money_bound_with_overlap(const Part& part, const Equipment& equipment, double least_sum);

/// The least time for a lot, given the least that the searches' sum can be.
double bound_with_overlap(const Part& part, const Equipment& equipment, double least_sum);

}  // namespace shoptwin
