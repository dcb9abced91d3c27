#include "scenarios/optimize/incumbent.hpp"

#include "scenarios/optimize/tuning.hpp"

namespace shoptwin {

Incumbent::Incumbent(const Problem& problem, ReplicationSet replications, Feedback& record, const Execution& execution)
    : problem_(problem),
      replications_(replications),
      record_(record),
      execution_(execution),
      trials_(problem, replications),
      leaders_{problem.unchanged},
      trial_(trials_.run(problem.unchanged)),
      first_value_(trial_.fitness.value) {
  ++record_.evaluations;
  execution_.best_so_far(problem_.objective, first_value_, first_value_);
}

Fitness Incumbent::challenge(Candidate candidate, std::optional<Move> made_by) {
  if (candidate == best()) return trial_.fitness;
  ++record_.evaluations;
  Trial trial = trials_.run(candidate, &trial_);
  const Fitness fitness = trial.fitness;
  const bool wins = fitness.beats(trial_.fitness);
  if (made_by) count_move(record_.moves, *made_by, wins);
  if (wins) {
    leaders_.push_back(std::move(candidate));
    trial_ = std::move(trial);
    execution_.best_so_far(problem_.objective, first_value_, fitness.value);
  }
  return fitness;
}

std::vector<Replication> Incumbent::measure(int count) const {
  std::vector<Replication> runs;
  for (int r = 0; r < std::min(count, replications_.count); ++r)
    runs.push_back(simulate(trials_.book, trial_.schedule, {problem_.scenario.seed, replications_.first + r},
                            {.accounts = true, .visits = true}));
  return runs;
}

void Incumbent::simplify(const Budget& budget, std::int64_t evaluations) {
  const Fitness reached = trial_.fitness;
  const double gain = std::max(0.0, first_value_ - reached.value);
  /// Keeps the simpler candidate if it is no more than this share worse than the best that was reached.
  const auto attempt = [&](Candidate simpler, double share) {
    if (simpler == best() || budget.is_out_of_time() || record_.evaluations >= evaluations) return;
    ++record_.evaluations;
    Fitness good_enough = reached;
    good_enough.value += std::min(share * reached.value, gain);
    Trial trial = trials_.run(trials_.schedule(simpler), &trial_, share * energy(trial_));
    if (good_enough.beats(trial.fitness)) return;
    leaders_.push_back(std::move(simpler));
    trial_ = std::move(trial);
  };
  const double no_gain = problem_.scenario.has_chance ? tuning::kNoGainUnderChance : 0;
  const auto has_own_lists = [&] {
    return best().sequence != problem_.by_rule.sequence || best().preference != problem_.by_rule.preference;
  };
  const auto with_plans_back = [&](const std::function<bool(OrderId)>& goes_back) {
    Candidate simpler = best();
    std::erase_if(simpler.orders, [&](const auto& entry) { return goes_back(entry.first); });
    for (std::size_t order = 0; order < simpler.dates.size(); ++order) {
      std::vector<Instant>& dates = simpler.dates[order];
      if (!dates.empty()) dates = stretched(dates, count_of(problem_.plan_in(simpler, OrderId(order))));
    }
    return simpler;
  };
  for (const DispatchRule rule : {best().rule, problem_.by_rule.rule})
    attempt({best().orders, best().arrivals, rule, problem_.by_rule.sequence, problem_.by_rule.preference, {}},
            no_gain);
  // Plans that the floor has been told of are changed only for a clear gain.
  const double for_plans = problem_.has_advice ? tuning::kClearGain : no_gain;
  if (problem_.has_advice) {
    const auto kept_plans = std::find_if(leaders_.rbegin(), leaders_.rend(), [](const Candidate& one) {
      return one.orders.empty() && one.arrivals.empty();
    });
    attempt(*kept_plans, for_plans);
  }
  if (has_own_lists()) return;
  attempt(with_plans_back([](OrderId) { return true; }), for_plans);
  const std::map<OrderId, Plan> changed = best().orders;
  for (const auto& entry : changed) attempt(with_plans_back([&](OrderId id) { return id == entry.first; }), no_gain);
}

}  // namespace shoptwin
