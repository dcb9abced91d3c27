#include "scenarios/feedback/moves/moves.hpp"

namespace shoptwin {
namespace {

bool change_plan(Draft& draft, OrderId order, int setup) {
  const Problem& problem = draft.bench.problem;
  Dice& dice = draft.bench.dice;
  const Order& terms = problem.shop.orders[order];
  const Route* present = draft.schedule.routes[order];
  const bool exchange = problem.may_exchange(order) &&
                        dice.chance(problem.shop.parts[terms.part].routed ? tuning::kWholeRouting : tuning::kWholePlan);
  if (!problem.may_move(order, setup)) return false;
  const Route* route = exchange ? from_pool(draft.bench, terms.part, *present, terms.lot_size)
                                : on_other_machine(draft.bench, terms.part, *present, setup, terms.lot_size);
  if (route == nullptr) return false;
  draft.set_route(order, route);
  if (problem.free_orders_of[terms.part].size() > 1 && dice.chance(tuning::kTakeSiblingsAlong)) {
    const double share = dice.chance(tuning::kAllSiblings) ? 1 : dice.share();
    for (const OrderId other : problem.free_orders_of[terms.part]) {
      if (draft.schedule.routes[other] == present && problem.may_exchange(other) && dice.chance(share))
        draft.set_route(other, route);
    }
  }
  return true;
}

}  // namespace

bool change_plans(Draft& draft) {
  const std::vector<OrderId>& orders = draft.bench.problem.free_orders;
  Dice& dice = draft.bench.dice;
  if (orders.empty()) return false;
  int count = dice.chance(tuning::kOnlyOneOrder) ? 1 : 2;
  if (dice.chance(tuning::kManyOrders))
    count += static_cast<int>(std::pow(count_of(orders) / tuning::kOrdersForOneMore, dice.share()));
  bool changed = false;
  for (int i = 0; i < count; ++i) {
    // The second is any order, which may make room for the first.
    const Visit* visit = i == 1 ? nullptr : draft.aim(false);
    const OrderId order = visit != nullptr ? visit->order : dice.pick(orders);
    const int setups = count_of(draft.schedule.routes[order]->plan);
    const int setup = visit != nullptr && visit->setup < setups ? visit->setup : dice.below(setups);
    changed = change_plan(draft, order, setup) || changed;
  }
  return changed;
}

}  // namespace shoptwin
