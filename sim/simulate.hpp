#pragma once

#include "sim/outcome.hpp"
#include "sim/schedule.hpp"

namespace shoptwin {

/// Which draws a run gets.
struct Draws {
  std::uint64_t seed = 1;
  int replication = 1;
  bool means = false;  ///< None at all: every time is its mean, each piece gets its share of rework, and nothing fails
                       ///< or is scrapped.
};

/// Runs the shop once, by the rules in docs/rules.md. Runs may follow each other in one process, but not overlap.
/// The schedule's routes are from `book`, and its sequences fit them.
Replication simulate(const RouteBook& book, const Schedule& schedule, Draws draws, Keep keep = {});

/// When the order would be done on mean times if it had the shop to itself from an instant on; kNever if never.
Instant completion_alone(const Shop& shop, OrderId order, const Plan& plan, Instant from);

}  // namespace shoptwin
