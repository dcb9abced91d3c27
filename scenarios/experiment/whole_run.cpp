#include "scenarios/experiment/whole_run.hpp"

#include "scenarios/experiment/planning.hpp"

namespace shoptwin {

Outcome outcome_when_all_done(const RouteBook& book, const Schedule& schedule, Sampling sampling,
                              const Outcome& in_window) {
  if (in_window.orders_open == 0) return in_window;
  Replication whole = simulate(book, schedule, sampling, {}, Until::all_done);
  // Only a limit of a run can end it otherwise, and then the window is all that is known.
  if (whole.ending != Replication::Ending::finished) return in_window;
  return std::move(whole.outcome);
}

Run run_until_all_done(const Run& run) {
  Run whole;
  whole.variant = run.variant;
  whole.results.outcomes = run.results.outcomes;
  if (run.shop().horizon == kNever) return whole;
  RouteBook book(run.shop());
  const Schedule schedule = schedule_of(run, book);
  for (auto& [number, outcome] : whole.results.outcomes)
    outcome = outcome_when_all_done(book, schedule, {run.scenario().seed, number}, outcome);
  return whole;
}

Lateness lateness_from_the_start(const Shop& shop, const Outcome& outcome) {
  Lateness sum{static_cast<double>(outcome.orders_late), outcome.tardiness_s};
  for (const OrderId id : shop.orders.ids()) {
    const Order& order = shop.orders[id];
    if (outcome.counts(id, shop.warmup) || order.due == kNever || outcome.orders[id].on_time(order.due)) continue;
    ++sum.orders;
    sum.tardiness_s += seconds(tardiness(order, outcome.orders[id], outcome.end));
  }
  return sum;
}

}  // namespace shoptwin
