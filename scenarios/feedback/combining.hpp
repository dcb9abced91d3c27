#pragma once

#include "scenarios/feedback/readings.hpp"

namespace shoptwin {

// The two searches over combinations of plans, machines, rule and order. Each starts from a feasible trial, goes on
// until the trials' allowance is spent, and gives the best that it met.

/// Simulated annealing, for any shop and objective. `heat` is the first temperature, as a share of the first energy.
Trial anneal_schedules(Trials& trials, Trial start, const PlanPool& pool, const Prices& prices, double heat,
                       Dice& dice);

/// Tabu search for the makespan of a plain shop. From the measured starts it estimates what moving each visit of the
/// critical chain to each place would give, and simulates the most promising; the estimates are those of Mastrolilli
/// and Gambardella's method for flexible job shops.
Trial shorten_critical_path(Trials& trials, Trial start, Dice& dice);

}  // namespace shoptwin
