#pragma once

#include "sim/model/outcome.hpp"
#include "sim/model/schedule.hpp"

namespace shoptwin {

/// Which random numbers a run gets. Two schedules that are run with the same have common random numbers.
struct Sampling {
  std::uint64_t seed = 1;
  int replication = 1;
  bool means = false;  ///< None at all: every time is its mean, each piece gets its share of rework, and nothing fails
                       ///< or is scrapped.
};

/// Where a run of a shop with a horizon ends.
enum class Until {
  horizon,
  /// Orders stop arriving at the horizon, and the shop works on until all are done. It gives up a year after the
  /// horizon and the last due date, and is never stuck, because a calendar need say nothing of the time after the
  /// horizon.
  all_done
};

/// Runs the shop once, by the rules in docs/rules.md. Runs may follow each other in one process, but not overlap.
/// The schedule's routes are from `book`, and its sequences fit them.
Replication simulate(const RouteBook& book, const Schedule& schedule, Sampling sampling, Keep keep = {},
                     Until until = Until::horizon);

/// When the order would be done on mean times if it had the shop to itself from an instant on; kNever if never.
Instant completion_alone(const Shop& shop, OrderId order, const Plan& plan, Instant from);

}  // namespace shoptwin
