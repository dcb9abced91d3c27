#pragma once

#include <functional>

#include "scenarios/experiment/feedback.hpp"
#include "scenarios/experiment/plans.hpp"
#include "scenarios/load/scenario.hpp"

namespace shoptwin {

/// Plans that have been searched for, by their task. A task can name its part by address, so each keeps its scenario.
using KnownPlans = std::map<std::string, std::pair<Planned, std::shared_ptr<const Scenario>>>;

/// How work is done, which never changes what comes of it.
struct Execution {
  int jobs = 1;
  /// Told what is being done and which share of it is finished.
  std::function<void(std::string_view, double)> progress = [](std::string_view, double) {};
  KnownPlans* known_plans = nullptr;  ///< If given, no part is searched twice.
  /// Told whenever `optimize` has a new best schedule: the objective's value for the baseline and for that schedule.
  /// Both are the search's own estimates, and a cost leaves out what no schedule can change.
  std::function<void(ShopObjective, double, double)> best_so_far = [](ShopObjective, double, double) {};
};

}  // namespace shoptwin
