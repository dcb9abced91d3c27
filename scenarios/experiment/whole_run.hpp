#pragma once

#include "scenarios/experiment/figures.hpp"
#include "sim/engine/simulate.hpp"

namespace shoptwin {

// A run's figures are those of its window. An order that is open at the horizon, or done within the warm-up, is in few
// of them, so a change can look good just by moving an order there. Whatever chooses between changes therefore looks at
// the whole run too: from the start until every order is done.

/// Whether a named order could be open at the horizon. Where there are only arrivals, those that are open then stand
/// for the ones that would follow, and the window is a fair sample.
inline bool may_cut_orders_off(const Shop& shop) { return shop.horizon != kNever && !shop.orders.empty(); }

/// The outcome of a replication that goes on past the horizon until all orders are done. `in_window` is that of the
/// same replication up to the horizon.
Outcome outcome_when_all_done(const RouteBook& book, const Schedule& schedule, Sampling sampling,
                              const Outcome& in_window);

/// The run with such an outcome for each of its replications, and no other results.
Run run_until_all_done(const Run& run);

/// The orders late and the tardiness, with the named orders that were done within the warm-up.
Lateness lateness_from_the_start(const Shop& shop, const Outcome& outcome);

}  // namespace shoptwin
