#pragma once

#include "sim/engine/state.hpp"

namespace shoptwin {

// Books what each named order uses to its own cost. `OwnCost` has the prices. These are called only where the floor
// `books_costs`.

/// Null for an order from a stream of arrivals, which has no cost of its own.
inline OwnCost* own_cost_of(FloorState& floor, const Lot& lot) {
  if (floor.schedule.alone) return &floor.result.setup_costs[lot.setup];
  return lot.order->named ? &floor.result.order_costs[lot.order->named] : nullptr;
}

/// The machine or station has a job, and has been in its present state for the span.
void book_machine_cost(FloorState& floor, const Machine& machine, Period span);
/// For the people of a job that loads pallets while its machine cuts.
void book_loader_cost(FloorState& floor, const Job& loader, Duration time);
/// For a lot that leaves its machine, or is still on it at the end of the run.
void book_purchases(FloorState& floor, const Lot& lot);

}  // namespace shoptwin
