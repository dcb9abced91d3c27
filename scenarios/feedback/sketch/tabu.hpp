#pragma once

#include "planner/dice.hpp"
#include "scenarios/feedback/allowance.hpp"
#include "scenarios/feedback/sketch/sketch.hpp"

namespace shoptwin {

/// A candidate, with the makespan that the sketch expects of it.
struct Shortened {
  Candidate candidate;
  Instant expected{};
};

/// Tabu search for the makespan, on the sketch of `present`, of which `run` is a replication. It estimates what moving
/// each step of the critical path to each place would give, and takes the most promising; the estimates are those of
/// Mastrolilli and Gambardella's method for flexible job shops. A step of the meter is one move.
Shortened shorten_critical_path(const Sketch& sketch, Candidate present, const Replication& run, Meter& meter,
                                Dice& dice);

}  // namespace shoptwin
