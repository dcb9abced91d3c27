#pragma once

#include <string>
#include <vector>

#include "planner/model/objective.hpp"
#include "planner/search/record.hpp"
#include "planner/search/settings.hpp"

namespace shoptwin {

/// What came of planning one part.
struct Planned {
  enum class Status { planned, no_plan, too_large };

  Status status = Status::planned;
  std::string obstacle;  ///< Without a plan: why, and what would fix it.
  Plan plan;
  double lower_bound = 0;  ///< In setups, cost or seconds: no valid plan comes to less.
  bool optimal = false;    ///< The plan meets the bound.
  std::vector<Milestone> history;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(status, obstacle, plan, lower_bound, optimal, history);
  }
};

/// Groups a part's operations into setups. The part has at least one operation and no circle of precedence.
Planned plan_part(const Part& part, const Equipment& equipment, const Goal& goal, const SearchSettings& settings);

/// What no valid plan of the part can beat, in setups, cost or seconds, without a search.
double quick_lower_bound(const Part& part, const Equipment& equipment, const Goal& goal);

/// Whether a plan's setups, cost or seconds are down to a lower bound, but for rounding.
bool meets_bound(const Part& part, const Goal& goal, double value, double bound);

/// How good a plan is known to be that was not searched for.
struct Proof {
  double lower_bound = 0;
  bool optimal = false;
};
Proof prove(const Part& part, const Equipment& equipment, const Goal& goal, const Plan& plan, double bound);

/// Text that is equal for two parts only if planning them is the same task.
std::string planning_fingerprint(const Part& part, const Equipment& equipment, const Goal& goal);

/// The machines and clampings of a plan, sorted. Two plans really differ when these do.
std::vector<std::pair<GroupId, ClampingId>> stations_of(const Plan& plan);

/// Up to `count` plans that really differ. The first is the cheapest at these prices; for each further one, what the
/// earlier ones lean on is made dearer.
std::vector<Plan> distinct_plans(const Part& part, const Equipment& equipment, double lot_size, const Prices& prices,
                                 int count, const SearchSettings& settings);

}  // namespace shoptwin
