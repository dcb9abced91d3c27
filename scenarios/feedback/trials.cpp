#include "scenarios/feedback/trials.hpp"

#include <numeric>

#include "scenarios/feedback/tuning.hpp"
#include "scenarios/study/figures.hpp"
#include "scenarios/study/planning.hpp"

namespace shoptwin {
namespace {

/// The first differences, taken as a sample, lie above `slack` by more than their standard error.
bool clearly_worse(const std::vector<double>& mine, const std::vector<double>& theirs, double slack) {
  const auto count = static_cast<double>(mine.size());
  double sum = 0;
  double squares = 0;
  for (std::size_t i = 0; i < mine.size(); ++i) {
    sum += mine[i] - theirs[i];
    squares += (mine[i] - theirs[i]) * (mine[i] - theirs[i]);
  }
  return count >= 2 &&
         sum / count > slack + std::sqrt(std::max(0.0, squares - sum * sum / count) / (count - 1) / count);
}

}  // namespace

bool Merit::beats(const Merit& other) const {
  if (!feasible() || !other.feasible()) return feasible();
  for (const auto part : {&Merit::shortfall, &Merit::value, &Merit::setups}) {
    if (std::abs(this->*part - other.*part) > 1e-11 * (1 + std::abs(other.*part))) return this->*part < other.*part;
  }
  return false;
}

double energy(const Trial& trial) {
  return std::accumulate(trial.energies.begin(), trial.energies.end(), 0.0) / count_of(trial.energies);
}

Trials::Trials(const Problem& of, int first_replication, int replications, Allowance allowance,
               const std::atomic<bool>* stop)
    : problem(of),
      book(of.shop),
      baseline_(schedule_of(of.baseline, book)),
      first_replication_(first_replication),
      replications_(replications),
      allowance_(allowance),
      stop_(stop) {
  if (problem.objective != ShopObjective::cost || problem.shop.horizon == kNever) return;
  for (int r = 0; r < replications; ++r) {
    const Outcome outcome = simulate(book, baseline_, {problem.scenario.seed, first_replication + r}).outcome;
    baseline_done_ += static_cast<double>(outcome.orders_done) / replications;
  }
}

Schedule Trials::schedule(const Candidate& candidate) {
  Schedule schedule = baseline_;
  for (const auto& [order, plan] : candidate.orders)
    schedule.routes[order] = book.route(problem.shop.orders[order].part, plan);
  for (const auto& [part, plan] : candidate.arrivals) schedule.arrival_routes[part] = book.route(part, plan);
  schedule.dispatching.rule = candidate.rule;
  schedule.dispatching.sequence.assign(candidate.sequence.begin(), candidate.sequence.end());
  schedule.dispatching.preference = candidate.preference;
  return schedule;
}

Candidate Trials::candidate(const Schedule& schedule) const {
  Candidate candidate{
      {}, {}, schedule.dispatching.rule, schedule.dispatching.sequence, schedule.dispatching.preference};
  for (const OrderId order : problem.free_orders) {
    if (schedule.routes[order] != baseline_.routes[order]) candidate.orders[order] = schedule.routes[order]->plan;
  }
  for (const PartId part : problem.free_arrivals) {
    if (schedule.arrival_routes[part] != baseline_.arrival_routes[part])
      candidate.arrivals[part] = schedule.arrival_routes[part]->plan;
  }
  return candidate;
}

/// Up to a horizon, leaving work undone must not pass for being quick or cheap.
Merit Trials::merit_of(const Outcome& outcome) const {
  const auto open = static_cast<double>(outcome.orders_open);
  const auto done = static_cast<double>(outcome.orders_done);
  const auto setups = static_cast<double>(outcome.setups);
  switch (problem.objective) {
    case ShopObjective::makespan:
      return {open, seconds(std::min(outcome.makespan, outcome.end)), setups};
    case ShopObjective::flow:
      return {0, (outcome.flow_s + outcome.open_flow_s) / std::max(1.0, done + open), setups};
    case ShopObjective::cost:
      return {baseline_done_ > 0 ? baseline_done_ - done : 0, outcome.cost, setups};
    default:
      return {0, outcome.tardiness_s, setups};
  }
}

double Trials::energy_of(const Outcome& outcome, const Merit& merit) const {
  const double orders = std::max(1.0, static_cast<double>(outcome.orders_done + outcome.orders_open));
  double slope = 0;
  if (problem.objective == ShopObjective::makespan) {
    // Orders that end nearly last count nearly as much as the last.
    for (const OrderOutcome& order : outcome.orders) {
      const double share = seconds(std::min(order.completion, outcome.end)) / std::max(merit.value, 1e-3);
      slope += share * share * share * share / orders;
    }
    slope = tuning::kWeightOfNearlyLast * merit.value * std::pow(slope, 0.25);
  } else if (problem.objective == ShopObjective::tardiness) {
    slope = tuning::kWeightOfFlow * (outcome.flow_s + outcome.open_flow_s);
  }
  return (merit.value + slope) * (1 + tuning::kWeightOfShortfall * std::max(0.0, merit.shortfall) / orders) +
         tuning::kWeightOfSetup * (1 + merit.value + slope) * merit.setups;
}

Trial Trials::run(Schedule schedule, const Trial* rival, double slack) {
  ++evaluations_;
  Trial trial{std::move(schedule), {}, {}, {}};
  Merit sum{0, 0, 0};
  for (int r = 0; r < replications_; ++r) {
    Replication one =
        simulate(book, trial.schedule, {problem.scenario.seed, first_replication_ + r}, {.visits = r == 0});
    if (one.ending != Replication::Ending::finished) return trial;
    const Merit merit = merit_of(one.outcome);
    sum = {sum.shortfall + merit.shortfall, sum.value + merit.value, sum.setups + merit.setups};
    trial.energies.push_back(energy_of(one.outcome, merit));
    if (r == 0) trial.first = std::move(one);
    if (rival != nullptr && r + 1 < replications_ && clearly_worse(trial.energies, rival->energies, slack))
      return trial;
  }
  trial.merit = {std::max(0.0, sum.shortfall / replications_ - 1e-9), sum.value / replications_,
                 sum.setups / replications_};
  return trial;
}

double Trials::spent() const {
  if (stop_ != nullptr && *stop_) return 1;
  const double counted =
      static_cast<double>(evaluations_) / static_cast<double>(std::max<std::int64_t>(1, allowance_.evaluations));
  if (allowance_.until_ns == 0) return counted;
  if (allowance_.until_ns <= begun_ns_) return 1;
  return std::max(counted, static_cast<double>(Allowance::now_ns() - begun_ns_) /
                               static_cast<double>(allowance_.until_ns - begun_ns_));
}

}  // namespace shoptwin
