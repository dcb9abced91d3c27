#include "scenarios/study/feedback/combining.hpp"
#include "scenarios/study/feedback/neighbours.hpp"

namespace shoptwin {

Trial anneal_schedules(Trials& trials, Trial start, const PlanPool& pool, const Prices& prices, double heat,
                       Dice& dice) {
  Neighbours neighbours(trials, pool, prices, dice);
  const double hot = heat * energy(start);
  Trial best = start;
  Trial present = std::move(start);
  // A shop in which nothing can change would never spend its allowance.
  for (int misses = 0; misses < 2000;) {
    const double spent = trials.spent();
    if (spent >= 1) break;
    std::optional<Schedule> proposal = neighbours.propose(present);
    misses = proposal ? 0 : misses + 1;
    if (!proposal) continue;
    const double slack = hot * std::pow(0.05, spent) * dice.tolerance();
    Trial trial = trials.run(std::move(*proposal), &present, slack);
    if (!trial.merit.feasible()) continue;
    if (trial.merit.beats(best.merit)) best = trial;
    if (energy(trial) <= energy(present) + slack) present = std::move(trial);
  }
  return best;
}

}  // namespace shoptwin
