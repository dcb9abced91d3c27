#pragma once

#include <span>

#include "scenarios/optimize/problem.hpp"
#include "sim/model/schedule.hpp"

namespace shoptwin {

// For the objective `cost`. The planner's objective `money` says which route is the cheapest for an order alone. Only
// the simulation can say whether that saving is worth what the route does to the queues and the due dates.

/// An order, and the plan in the pool that costs least for its lots.
struct CheaperRoute {
  OrderId order;
  const Plan* plan = nullptr;
  double saving = 0;
};

/// The orders that have a cheaper plan in the pool than in the candidate, the greatest saving first.
std::vector<CheaperRoute> cheaper_routes(const Problem& problem, const Candidate& candidate, const PlanPool& pool);

/// The candidate with those orders on those plans. It goes by its dispatch rule alone, because its dates and lists
/// were made for the other plans.
Candidate on_routes(const Problem& problem, const Candidate& candidate, std::span<const CheaperRoute> routes);

/// What the schedule's orders pay suppliers by their steps' `price`, if no piece is scrapped. The shop's `cost` leaves
/// that out, so without it a supplier would look free.
double paid_to_suppliers(const Shop& shop, const Schedule& schedule);

}  // namespace shoptwin
