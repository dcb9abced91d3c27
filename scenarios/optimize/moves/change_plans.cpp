#include "scenarios/optimize/moves/moves.hpp"

namespace shoptwin {
namespace {

bool change_plan(Draft& draft, OrderId order, int setup) {
  const Problem& problem = draft.bench.problem;
  RandomStream& random = draft.bench.random;
  const Order& terms = problem.shop.orders[order];
  const Route* present = draft.schedule.routes[order];
  const bool exchange =
      problem.may_exchange(order) &&
      random.chance(problem.shop.parts[terms.part].routed ? tuning::kWholeRouting : tuning::kWholePlan);
  if (!problem.may_move(order, setup)) return false;
  const Route* route = exchange ? from_pool(draft.bench, terms.part, *present, terms.lot_size)
                                : on_other_machine(draft.bench, terms.part, *present, setup, terms.lot_size);
  if (route == nullptr) return false;
  draft.set_route(order, route);
  if (problem.free_orders_of[terms.part].size() > 1 && random.chance(tuning::kTakeSiblingsAlong)) {
    const double share = random.chance(tuning::kAllSiblings) ? 1 : random.share();
    for (const OrderId other : problem.free_orders_of[terms.part]) {
      if (draft.schedule.routes[other] == present && problem.may_exchange(other) && random.chance(share))
        draft.set_route(other, route);
    }
  }
  return true;
}

}  // namespace

bool change_plans(Draft& draft) {
  const std::vector<OrderId>& orders = draft.bench.problem.free_orders;
  RandomStream& random = draft.bench.random;
  if (orders.empty()) return false;
  int count = random.chance(tuning::kOnlyOneOrder) ? 1 : 2;
  if (random.chance(tuning::kManyOrders))
    count += static_cast<int>(std::pow(count_of(orders) / tuning::kOrdersForOneMore, random.share()));
  bool changed = false;
  for (int i = 0; i < count; ++i) {
    // The second is any order, which may make room for the first.
    const Visit* visit = i == 1 ? nullptr : draft.aim(false);
    const OrderId order = visit != nullptr ? visit->order : random.pick(orders);
    const int setups = count_of(draft.schedule.routes[order]->plan);
    const int setup = visit != nullptr && visit->setup < setups ? visit->setup : random.below(setups);
    changed = change_plan(draft, order, setup) || changed;
  }
  return changed;
}

}  // namespace shoptwin
