#include "scenarios/optimize/trials.hpp"

#include <numeric>

#include "scenarios/experiment/planning.hpp"
#include "scenarios/experiment/whole_run.hpp"
#include "scenarios/optimize/cheap_routes.hpp"

namespace shoptwin {
namespace {

/// The first differences, taken as a sample, lie above `slack` by more than their standard error.
bool clearly_worse(const std::vector<double>& mine, const std::vector<double>& theirs, double slack) {
  if (mine.size() < 2) return false;
  std::vector<double> rises;
  for (std::size_t i = 0; i < mine.size(); ++i) rises.push_back(mine[i] - theirs[i]);
  const Paired rise = paired(rises);
  return rise.mean > slack + rise.error;
}

bool has_supplier_price(const Product& part) {
  return std::ranges::any_of(part.operations, [](const Operation& operation) {
    return std::ranges::any_of(operation.machines, [](const MachineOption& on) { return on.given.price.is_given(); });
  });
}

bool has_dates(const Shop& shop) {
  return std::ranges::any_of(shop.orders, [](const Order& order) { return order.due != kNever; }) ||
         std::ranges::any_of(shop.arrivals, [](const Arrivals& stream) { return stream.due_after.has_value(); });
}

}  // namespace

double energy(const Trial& trial) {
  return std::accumulate(trial.energies.begin(), trial.energies.end(), 0.0) / count_of(trial.energies);
}

Trials::Trials(const Problem& of, ReplicationSet replications, Meter allowed)
    : problem(of),
      book(of.shop),
      meter(allowed),
      baseline_(schedule_of(of.baseline, book)),
      replications_(replications),
      has_guards_(of.shop.horizon != kNever || (of.guards_lateness() && has_dates(of.shop))) {
  if (of.objective == ShopObjective::cost && std::ranges::any_of(of.shop.parts, has_supplier_price))
    paid_in_baseline_ = paid_to_suppliers(of.shop, baseline_);
}

Schedule Trials::schedule(const Candidate& candidate) {
  Schedule schedule = baseline_;
  for (const auto& [order, plan] : candidate.orders)
    schedule.routes[order] = book.route(problem.shop.orders[order].part, plan);
  for (const auto& [part, plan] : candidate.arrivals) schedule.arrival_routes[part] = book.route(part, plan);
  schedule.dispatching.rule = candidate.rule;
  schedule.dispatching.sequence.assign(candidate.sequence.begin(), candidate.sequence.end());
  schedule.dispatching.preference = candidate.preference;
  schedule.dispatching.dates.assign(candidate.dates.begin(), candidate.dates.end());
  return schedule;
}

Candidate Trials::candidate(const Schedule& schedule) const {
  const Dispatching& dispatching = schedule.dispatching;
  Candidate candidate{{}, {}, dispatching.rule, dispatching.sequence, dispatching.preference, dispatching.dates};
  for (const OrderId order : problem.free_orders) {
    if (schedule.routes[order] != baseline_.routes[order]) candidate.orders[order] = schedule.routes[order]->plan;
  }
  for (const PartId part : problem.free_arrivals) {
    if (schedule.arrival_routes[part] != baseline_.arrival_routes[part])
      candidate.arrivals[part] = schedule.arrival_routes[part]->plan;
  }
  return candidate;
}

Tally Trials::tally_of(const Schedule& schedule, int place, const Replication& run) const {
  if (!may_cut_orders_off(problem.shop)) return {problem, run, run.outcome};
  return {problem, run,
          outcome_when_all_done(book, schedule, {problem.scenario.seed, replications_.first + place}, run.outcome)};
}

std::span<const Tally> Trials::baseline_tallies(const std::vector<Tally>& mine) {
  if (!has_guards_) return mine;
  while (baseline_tallies_.size() < mine.size()) {
    const int place = count_of(baseline_tallies_);
    const Replication run = simulate(book, baseline_, {problem.scenario.seed, replications_.first + place});
    // Where the baseline is stuck by bad luck, it sets no bar.
    baseline_tallies_.push_back(run.ending == Replication::Ending::finished ? tally_of(baseline_, place, run)
                                                                            : mine[place]);
  }
  return baseline_tallies_;
}

Trial Trials::run(Schedule schedule, const Trial* rival, double slack) {
  meter.count();
  Trial trial{std::move(schedule), {}, {}, {}};
  std::vector<Tally> tallies;
  // Paying suppliers less is no gain here, because the cost that is reported would not show it.
  const double more_for_suppliers =
      paid_in_baseline_ ? std::max(0.0, paid_to_suppliers(problem.shop, trial.schedule) - *paid_in_baseline_) : 0;
  for (int r = 0; r < replications_.count; ++r) {
    Replication one =
        simulate(book, trial.schedule, {problem.scenario.seed, replications_.first + r}, {.visits = r == 0});
    if (one.ending != Replication::Ending::finished) return trial;
    tallies.push_back(tally_of(trial.schedule, r, one));
    tallies.back().fitness.value += more_for_suppliers;
    trial.energies.push_back(energy_of(problem, tallies.back(), baseline_tallies(tallies)[r]));
    if (r == 0) trial.first = std::move(one);
    if (rival != nullptr && r + 1 < replications_.count && clearly_worse(trial.energies, rival->energies, slack))
      return trial;
  }
  trial.fitness = fitness_of(problem, tallies, baseline_tallies(tallies), replications_.margin);
  return trial;
}

}  // namespace shoptwin
