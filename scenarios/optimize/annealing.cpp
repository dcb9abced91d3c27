#include "scenarios/optimize/annealing.hpp"

#include "scenarios/optimize/moves/moves.hpp"

namespace shoptwin {
namespace {

/// Nothing if the random choices changed nothing.
std::optional<Move> make_some_move(Draft& draft) {
  const Problem& problem = draft.bench.problem;
  RandomStream& random = draft.bench.random;
  const int percent = random.below(100);
  Move move = Move::order;
  bool changed = false;
  if (percent < tuning::kRuleMoves) {
    move = Move::rule;
    changed = change_rule(draft);
  } else if (percent < tuning::kRuleMoves + tuning::kPlanMoves) {
    const bool arrivals =
        !problem.free_arrivals.empty() && (problem.free_orders.empty() || random.chance(tuning::kArrivalsOverOrders));
    move = arrivals ? Move::arrivals : Move::plans;
    changed = arrivals ? change_arrivals(draft) : change_plans(draft);
    draft.strict = draft.strict && random.chance(tuning::kKeepSequences);
  } else if (problem.may_prefer) {
    changed = reorder(draft);
    if (problem.may_sequence && random.chance(tuning::kSwitchStrictness)) draft.strict = !draft.strict;
  }
  return changed ? std::optional(move) : std::nullopt;
}

}  // namespace

Trial anneal_schedules(Trials& trials, Trial start, const PlanPool& pool, const Prices& prices, double warmth,
                       RandomStream& random) {
  const Workbench bench{trials.problem, trials.book, pool, prices, random};
  const double hot = warmth * energy(start);
  Trial best = start;
  Trial present = std::move(start);
  for (int misses = 0; misses < tuning::kMostEmptyMoves;) {
    const double spent = trials.meter.spent();
    if (spent >= 1) break;
    Draft draft(bench, present);
    const std::optional<Move> move = make_some_move(draft);
    misses = move ? 0 : misses + 1;
    if (!move) continue;
    const double slack = hot * std::pow(tuning::kCooling, spent) * random.tolerance();
    Trial trial = trials.run(std::move(draft).finish(), &present, slack);
    count_move(trials.moves, *move, trial.fitness.beats(present.fitness));
    if (!trial.fitness.feasible()) continue;
    if (trial.fitness.beats(best.fitness)) best = trial;
    if (energy(trial) <= energy(present) + slack) present = std::move(trial);
  }
  return best;
}

}  // namespace shoptwin
