#include "scenarios/optimize/moves/draft.hpp"

namespace shoptwin {

Draft::Draft(const Workbench& on, const Trial& from)
    : bench(on),
      visits(from.first.visits),
      schedule(from.schedule),
      strict(on.problem.may_sequence && !schedule.dispatching.sequence.empty()),
      ordered(strict || (on.problem.may_prefer && !schedule.dispatching.preference.empty())) {
  if (bench.problem.feedback) chain_ = critical_chain(bench.problem, from.first, bench.random);
  turns.reserve(visits.size());
  for (const Visit& visit : visits) turns.push_back({visit.order, visit.setup});
}

const Visit* Draft::aim(bool blocked) const {
  const Visit* visit = nullptr;
  const bool aimed = !chain_.empty() && bench.random.chance(tuning::kAimAtChain);
  for (int attempt = 0; attempt < tuning::kAimsAtBlockedVisit && !visits.empty(); ++attempt) {
    visit = aimed ? &visits[bench.random.pick(chain_)] : &bench.random.pick(visits);
    if (!blocked || !aimed || visit->blocker >= 0) break;
  }
  return visit;
}

void Draft::set_route(OrderId order, const Route* route) {
  const int before = count_of(std::exchange(schedule.routes[order], route)->plan);
  const int after = count_of(route->plan);
  if (before == after) return;
  if (auto& dates = schedule.dispatching.dates; !dates.empty() && !dates[order].empty())
    dates[order] = stretched(dates[order], after);
  if (!ordered) return;
  // Each new setup takes the place of the old one that stood at the same share of the plan.
  std::vector<OrderSetup> fitted;
  for (const OrderSetup& turn : turns) {
    if (turn.order != order) fitted.push_back(turn);
    for (int setup = 0; turn.order == order && setup < after; ++setup) {
      if (setup * before / after == turn.setup) fitted.push_back({order, setup});
    }
  }
  turns = std::move(fitted);
}

Schedule Draft::finish() && {
  const Problem& problem = bench.problem;
  Dispatching& dispatching = schedule.dispatching;
  // Remade lots have visits, but no turns of their own.
  std::map<OrderSetup, int> listed;
  std::erase_if(turns, [&](const OrderSetup& turn) {
    const Order& order = problem.shop.orders[turn.order];
    return ordered && order.remake && ++listed[turn] > order.lots();
  });
  if (problem.may_prefer) dispatching.preference.clear();
  if (problem.may_sequence) dispatching.sequence.clear();
  if (ordered) {
    // For when the turns no longer fit the orders, the overlay will have their starts as dates.
    dispatching.rule = DispatchRule::operation_due;
    dispatching.dates.clear();
  }
  if (ordered && !strict) {
    dispatching.preference = std::move(turns);
  } else if (ordered) {
    dispatching.sequence.resize(problem.shop.machines.size());
    for (const OrderSetup& turn : turns) {
      const GroupId machine = schedule.routes[turn.order]->plan[turn.setup].machine;
      if (!problem.shop.machines[machine].unlimited && !problem.shop.machines[machine].charge)
        dispatching.sequence[machine].push_back(turn);
    }
  }
  return std::move(schedule);
}

}  // namespace shoptwin
