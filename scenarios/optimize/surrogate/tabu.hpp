#pragma once

#include "planner/core/random_stream.hpp"
#include "scenarios/optimize/allowance.hpp"
#include "scenarios/optimize/surrogate/surrogate.hpp"

namespace shoptwin {

/// A candidate, with the makespan that the surrogate model expects of it.
struct Shortened {
  Candidate candidate;
  Instant expected{};
};

/// Tabu search for the makespan, on the surrogate model of `present`, of which `run` is a replication. It estimates
/// what moving each step of the critical path to each place would give, and takes the most promising; the estimates are
/// those of Mastrolilli and Gambardella's method for flexible job shops. A step of the meter is one move.
Shortened shorten_critical_path(const Surrogate& surrogate, Candidate present, const Replication& run, Meter& meter,
                                RandomStream& random);

}  // namespace shoptwin
