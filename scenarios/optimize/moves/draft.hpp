#pragma once

#include "scenarios/optimize/readings.hpp"
#include "scenarios/optimize/tuning.hpp"

namespace shoptwin {

/// What moves work with.
struct Workbench {
  const Problem& problem;
  RouteBook& book;
  const PlanPool& pool;
  const Prices& prices;
  RandomStream& random;
};

/// A copy of a simulated schedule, while a move changes it.
class Draft {
 public:
  Draft(const Workbench& on, const Trial& from);

  /// A visit to begin at, mostly of the critical chain; null if there is none. `blocked` prefers one that had to wait.
  const Visit* aim(bool blocked) const;
  /// Keeps the order's turns in step with its number of setups.
  void set_route(OrderId order, const Route* route);
  /// The schedule, with the turns imposed if they are to be.
  Schedule finish() &&;

  const Workbench& bench;
  const std::vector<Visit>& visits;
  Schedule schedule;
  std::vector<OrderSetup> turns;  ///< All starts in their order, as this draft wants them.
  bool strict;                    ///< If they are imposed, it is as sequences, not as a preference.
  bool ordered;                   ///< They are imposed.

 private:
  std::vector<int> chain_;
};

}  // namespace shoptwin
