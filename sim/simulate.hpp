#pragma once

#include "sim/outcome.hpp"
#include "sim/schedule.hpp"

namespace shoptwin {

/// Which draws a run gets.
struct Draws {
  std::uint64_t seed = 1;
  int replication = 1;
};

/// Runs the shop once, by the rules in docs/rules.md. Runs may follow each other in one process, but not overlap.
/// The schedule's routes are from `book`, and its sequences fit them.
Replication simulate(const RouteBook& book, const Schedule& schedule, Draws draws, Keep keep = {});

}  // namespace shoptwin
