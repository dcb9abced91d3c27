#pragma once

#include "planner/core/random_stream.hpp"
#include "scenarios/optimize/allowance.hpp"
#include "scenarios/optimize/surrogate/surrogate.hpp"

namespace shoptwin {

/// Simulated annealing over the order of the work on each machine group, for any objective. Most of its moves bring
/// together setups that share tools. `surrogate` is the model of `present`, and `run` a replication of its schedule.
/// With `is_strict` the result has sequences, which the problem must allow, and otherwise dates.
///
/// A step of the meter is about one nanosecond on the benchmarks' computer.
Candidate keep_tools_in(const Surrogate& surrogate, Candidate present, const Schedule& schedule, const Replication& run,
                        bool is_strict, Meter& meter, RandomStream& random);

}  // namespace shoptwin
