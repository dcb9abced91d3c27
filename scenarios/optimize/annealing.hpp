#pragma once

#include "scenarios/optimize/readings.hpp"

namespace shoptwin {

/// Simulated annealing on the floor itself, over plans, machines, rule and order. It starts from a feasible trial, goes
/// on until the trials' allowance is spent, and gives the best that it met. `warmth` is the first temperature, as a
/// share of the first energy.
Trial anneal_schedules(Trials& trials, Trial start, const PlanPool& pool, const Prices& prices, double warmth,
                       RandomStream& random);

}  // namespace shoptwin
