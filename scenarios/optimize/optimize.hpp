#pragma once

#include <atomic>

#include "scenarios/experiment/execution.hpp"
#include "scenarios/experiment/study.hpp"
#include "scenarios/optimize/problem.hpp"

namespace shoptwin {

struct OptimizeRequest {
  Brief brief;
  std::optional<Duration> time_limit;  ///< For all of it, the baseline and the confirmation too.
  std::optional<std::int64_t> evaluations;
  /// Set to end the search and keep the best so far. It must lie in memory that forked workers share.
  const std::atomic<bool>* stop = nullptr;
};

struct Optimized {
  /// The runs `baseline` and `best`; if the baseline has no valid plan or is stuck, that alone.
  Study study;
  /// Laid over the scenario, it gives the best run again. What still fits of it holds for later exports too.
  std::string overlay;
};

/// Runs the feedback loop, and confirms its winner against the baseline on the replications that `run` uses.
Optimized optimize(const Variant& base, const OptimizeRequest& request, const Execution& execution, Problems& problems);

}  // namespace shoptwin
