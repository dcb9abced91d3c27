#include "scenarios/feedback/annealing.hpp"

#include "scenarios/feedback/moves/moves.hpp"

namespace shoptwin {
namespace {

/// Nothing if the throws changed nothing.
std::optional<Move> make_some_move(Draft& draft) {
  const Problem& problem = draft.bench.problem;
  Dice& dice = draft.bench.dice;
  const int percent = dice.below(100);
  Move move = Move::order;
  bool changed = false;
  if (percent < tuning::kRuleMoves) {
    move = Move::rule;
    changed = change_rule(draft);
  } else if (percent < tuning::kRuleMoves + tuning::kPlanMoves) {
    const bool arrivals =
        !problem.free_arrivals.empty() && (problem.free_orders.empty() || dice.chance(tuning::kArrivalsOverOrders));
    move = arrivals ? Move::arrivals : Move::plans;
    changed = arrivals ? change_arrivals(draft) : change_plans(draft);
    draft.strict = draft.strict && dice.chance(tuning::kKeepSequences);
  } else if (problem.may_prefer) {
    changed = reorder(draft);
    if (problem.may_sequence && dice.chance(tuning::kSwitchStrictness)) draft.strict = !draft.strict;
  }
  return changed ? std::optional(move) : std::nullopt;
}

}  // namespace

Trial anneal_schedules(Trials& trials, Trial start, const PlanPool& pool, const Prices& prices, double warmth,
                       Dice& dice) {
  const Workbench bench{trials.problem, trials.book, pool, prices, dice};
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
    const double slack = hot * std::pow(tuning::kCooling, spent) * dice.tolerance();
    Trial trial = trials.run(std::move(draft).finish(), &present, slack);
    count_move(trials.moves, *move, trial.merit.beats(present.merit));
    if (!trial.merit.feasible()) continue;
    if (trial.merit.beats(best.merit)) best = trial;
    if (energy(trial) <= energy(present) + slack) present = std::move(trial);
  }
  return best;
}

}  // namespace shoptwin
