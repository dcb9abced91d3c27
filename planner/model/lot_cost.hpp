#pragma once

#include <span>
#include <vector>

#include "planner/model/mean_times.hpp"
#include "planner/model/own_cost.hpp"

namespace shoptwin {

// The own cost of one lot that goes through its plan on mean times, in an empty shop that never closes. There the first
// of a step's crews is always free, so it is the one that is paid.

/// What the lot costs in each setup. The material is with the first. Where scrap counts, each operation is paid for
/// the mean number of pieces that reach it.
std::vector<OwnCost> mean_lot_cost(const Part& part, std::span<const CompiledSetup> plan, double pieces_begun,
                                   Scrap scrap = Scrap::counts);

/// A plan that scraps more than this leaves is priced as if it left this, so that its cost stays a number.
inline constexpr double kLeastYield = 1e-3;

/// The share of the pieces that the plan does not scrap, on average.
double yield_of(const Part& part, const Plan& plan);
/// The same for the plans that scrap least. They differ from the others only in their `one_of` alternatives.
double best_yield(const Part& part);

/// A mean number of pieces without binary dust, since 100.00000000000001 pieces would need another load.
double tidy_pieces(double pieces);

/// Adds the time in which a step holds its people, if it has any.
void add_people(const Equipment& equipment, const SetupStep& step, double time_s, OwnCost& cost);

}  // namespace shoptwin
