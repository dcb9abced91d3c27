#pragma once

#include "scenarios/experiment/execution.hpp"
#include "scenarios/experiment/run.hpp"

namespace shoptwin {

struct PlanRequest {
  /// Which parts get a plan: those that work is ordered for, those and every part with a given plan, or all.
  enum class Scope { ordered, ordered_and_given, all };

  Scope scope = Scope::ordered;
  std::vector<PartId> only;  ///< If not empty, these parts in place of the scope.
  bool replan = false;       ///< Pay no heed to given plans.
  Algorithm algorithm = Algorithm::iwd;
  std::optional<Duration> time_limit;  ///< For all the parts together.
};

/// Gives each run its plans: a given one after checking it, and otherwise the planner's. What is wrong goes into the
/// run's findings. A part that is alike in several runs is planned once.
void make_plans(std::span<Run> runs, const PlanRequest& request, const Execution& execution);

/// The warnings on the CAD parts that a run has plans for.
Findings cad_findings(const Run& run);

/// The plans as an overlay that fixes them.
Node plans_overlay(const Shop& shop, const Plans& plans);

/// Notes where the scenario's sequence, preference or `not_before` do not fit the run's plans.
void check_fit(const Run& run, Problems& problems);

Schedule schedule_of(const Run& run, RouteBook& book);

}  // namespace shoptwin
