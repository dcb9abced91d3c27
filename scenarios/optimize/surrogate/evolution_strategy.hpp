#pragma once

#include "planner/core/random_stream.hpp"
#include "scenarios/optimize/allowance.hpp"
#include "scenarios/optimize/surrogate/surrogate.hpp"
#include "scenarios/optimize/surrogate/weights.hpp"

namespace shoptwin {

// The search for dates, plans and groups on the surrogate model, for any objective.
//
// In a busy shop the least change reshuffles all that follows, so a search that tries one change at a time soon follows
// luck. This one mutates everything at once, runs the mutation and its opposite on common random numbers, and moves
// each number towards the better of the two, judged by the orders that it can have touched. That is an evolution
// strategy with antithetic samples (Salimans and others, 2017). Plans and groups also drift towards what is cheap at
// shadow prices.

/// The weights to begin with: towards the plans of the schedule that was measured, and with whichever dates do best of
/// its own, its starts, and those of `operation-due`.
Weights first_weights(const Surrogate& surrogate, const Schedule& schedule, const Replication& run);

/// `progress` is the share of the whole search that is over at this stretch's beginning and end; mutations shrink with
/// it. The surrogate model has the weights' plans. A step of the meter is one surrogate run.
void evolve(const Surrogate& surrogate, Weights& weights, std::pair<double, double> progress, Meter& meter,
            RandomStream& random);

/// The most favoured plans and groups, with their dates.
Candidate favourite_of(const Problem& problem, RouteBook& book, const Weights& weights, Candidate present);

}  // namespace shoptwin
