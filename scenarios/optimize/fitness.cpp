#include "scenarios/optimize/fitness.hpp"

#include <numeric>

#include "scenarios/experiment/pocket_use.hpp"
#include "scenarios/experiment/whole_run.hpp"
#include "scenarios/optimize/tuning.hpp"

namespace shoptwin {
namespace {

/// Sums of the same times in another order differ by less than this share.
constexpr double kDust = 1e-11;

/// Orders that end nearly last count nearly as much as the last.
double nearly_last(const Outcome& outcome, double makespan_s) {
  double sum = 0;
  for (const OrderOutcome& order : outcome.orders)
    sum += std::pow(seconds(std::min(order.completion, outcome.end)) / std::max(makespan_s, 1e-3), 4);
  return makespan_s * std::pow(sum / std::max(1, count_of(outcome.orders)), 0.25);
}

/// By which share of the baseline's a figure is too high. `errors` standard errors are added to its mean rise.
double excess(double Tally::*figure, std::span<const Tally> tallies, std::span<const Tally> baseline, double errors) {
  std::vector<double> rises;
  for (std::size_t r = 0; r < tallies.size(); ++r) rises.push_back(tallies[r].*figure - baseline[r].*figure);
  const Paired rise = paired(rises);
  const double share = (rise.mean + errors * rise.error) / (1 + std::abs(baseline.front().*figure));
  return share > kDust ? share : 0;
}

/// The `fitness` and the `slope` of a Tally for this outcome.
std::pair<Fitness, double> fitness_and_slope(const Problem& problem, const Outcome& outcome) {
  const auto orders_open = static_cast<double>(outcome.orders_open);
  // An open order counts with its time so far, or leaving it undone would pass for being quick.
  const double flow_s = outcome.flow_s + outcome.open_flow_s;
  Fitness fitness{0, 0, 0, 0, static_cast<double>(outcome.setups), all_tool_loads(outcome)};
  double slope = 0;
  if (problem.objective == ShopObjective::makespan) {
    fitness.open = orders_open;
    fitness.value = seconds(std::min(outcome.makespan, outcome.end));
    slope = tuning::kWeightOfNearlyLast * nearly_last(outcome, fitness.value);
  } else if (problem.objective == ShopObjective::flow) {
    fitness.value = flow_s / std::max(1.0, static_cast<double>(outcome.orders_done) + orders_open);
  } else if (problem.objective == ShopObjective::cost) {
    fitness.value = outcome.cost;
  } else if (const Lateness lateness = weighted_lateness(problem.shop, outcome);
             problem.objective == ShopObjective::late) {
    fitness.value = lateness.orders;
    fitness.second = lateness.tardiness_s;
    // Always less than one more late order.
    slope = lateness.tardiness_s / (lateness.tardiness_s + flow_s + 1);
  } else {
    fitness.value = lateness.tardiness_s;
    slope = tuning::kWeightOfFlow * flow_s;
  }
  return {fitness, slope};
}

}  // namespace

bool Fitness::beats(const Fitness& other) const {
  if (!feasible() || !other.feasible()) return feasible();
  for (const auto part :
       {&Fitness::harm, &Fitness::open, &Fitness::value, &Fitness::second, &Fitness::setups, &Fitness::tool_loads}) {
    if (std::abs(this->*part - other.*part) > kDust * (1 + std::abs(other.*part))) return this->*part < other.*part;
  }
  return false;
}

Paired paired(std::span<const double> differences) {
  const auto count = static_cast<double>(differences.size());
  const double mean = std::accumulate(differences.begin(), differences.end(), 0.0) / count;
  double squares = 0;
  for (const double one : differences) squares += (one - mean) * (one - mean);
  return {mean, count > 1 ? std::sqrt(squares / (count - 1) / count) : 0};
}

Tally::Tally(const Problem& problem, const Replication& run, const Outcome& whole)
    : orders_open(static_cast<double>(run.outcome.orders_open)),
      work_done_s(-run.work_done_s),
      orders_late(static_cast<double>(run.outcome.orders_late)),
      tardiness_s(run.outcome.tardiness_s),
      whole_orders_late(static_cast<double>(whole.orders_late)),
      whole_tardiness_s(whole.tardiness_s) {
  for (const OrderOutcome& order : run.outcome.orders) good_pieces -= order.good;
  std::tie(fitness, slope) = fitness_and_slope(problem, run.outcome);
  value_in_window = fitness.value;
  // For the makespan, the orders that the horizon leaves open already count before all else.
  if (may_cut_orders_off(problem.shop) && problem.objective != ShopObjective::makespan)
    std::tie(fitness, slope) = fitness_and_slope(problem, whole);
}

Fitness fitness_of(const Problem& problem, std::span<const Tally> tallies, std::span<const Tally> baseline,
                   Margin margin) {
  Fitness mean{0};
  for (const auto part : {&Fitness::open, &Fitness::value, &Fitness::second, &Fitness::setups, &Fitness::tool_loads}) {
    for (const Tally& tally : tallies) mean.*part += tally.fitness.*part;
    mean.*part /= static_cast<double>(tallies.size());
  }
  // Under chance, what is left at the horizon is a little more or less with any change at all.
  if (std::ranges::any_of(tallies, [](const Tally& tally) { return tally.orders_open > 0; })) {
    for (const auto figure : {&Tally::orders_open, &Tally::good_pieces, &Tally::work_done_s})
      mean.harm += excess(figure, tallies, baseline, -1);
  }
  const double errors = margin == Margin::standard_error ? 1 : 0;
  if (problem.guards_lateness()) {
    for (const auto figure : {&Tally::orders_late, &Tally::tardiness_s})
      mean.harm += excess(figure, tallies, baseline, errors);
  }
  if (!may_cut_orders_off(problem.shop)) return mean;
  // The window's figures are the ones that are reported, so the whole run may not gain at their expense. A rise
  // within one standard error is put down to chance.
  constexpr double kLessOneStandardError = -1;
  mean.harm += excess(&Tally::value_in_window, tallies, baseline, kLessOneStandardError);
  if (problem.guards_lateness()) {
    for (const auto figure : {&Tally::whole_orders_late, &Tally::whole_tardiness_s})
      mean.harm += excess(figure, tallies, baseline, errors);
  }
  return mean;
}

double energy_of(const Problem& problem, const Tally& tally, const Tally& baseline) {
  const double harm = fitness_of(problem, {&tally, 1}, {&baseline, 1}, Margin::none).harm;
  const double open = tally.fitness.open / std::max(1, count_of(problem.shop.orders));
  const double plain = tally.fitness.value + tally.slope;
  return plain * (1 + tuning::kWeightOfHarm * (harm / (1 + harm) + open)) +
         tuning::kWeightOfSetup * (1 + plain) * tally.fitness.setups;
}

}  // namespace shoptwin
