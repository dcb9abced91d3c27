#pragma once

#include "planner/dice.hpp"
#include "scenarios/feedback/allowance.hpp"
#include "scenarios/feedback/sketch/leanings.hpp"
#include "scenarios/feedback/sketch/sketch.hpp"

namespace shoptwin {

// The search for dates, plans and groups on the sketch, for any objective.
//
// In a busy shop the least change reshuffles all that follows, so a search that tries one change at a time soon follows
// luck. This one nudges everything at once, rehearses the nudge and its opposite on the same draws, and moves each
// number towards the better of the two, judged by the orders that it can have touched. That is an evolution strategy
// with antithetic samples (Salimans and others, 2017). Plans and groups also drift towards what is cheap at shadow
// prices.

/// The leanings to begin with: towards the plans of the schedule that was measured, and with whichever dates do best of
/// its own, its starts, and those of `operation-due`.
Leanings first_leanings(const Sketch& sketch, const Schedule& schedule, const Replication& run);

/// `progress` is the share of the whole search that is over at this stretch's beginning and end; nudges shrink with it.
/// The sketch has the leanings' plans. A step of the meter is one rehearsal.
void nudge(const Sketch& sketch, Leanings& leanings, std::pair<double, double> progress, Meter& meter, Dice& dice);

/// The most favoured plans and groups, with their dates.
Candidate favourite_of(const Problem& problem, RouteBook& book, const Leanings& leanings, Candidate present);

}  // namespace shoptwin
