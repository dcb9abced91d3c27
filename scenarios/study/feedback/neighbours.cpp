#include "scenarios/study/feedback/neighbours.hpp"

#include <algorithm>

#include "planner/plan_rules.hpp"

namespace shoptwin {

std::optional<Schedule> Neighbours::propose(const Trial& from) {
  from_ = &from;
  schedule_ = from.schedule;
  chain_.clear();
  if (problem_.feedback) chain_ = critical_chain(problem_, from.first, dice_);
  Dispatching& dispatching = schedule_.dispatching;
  strict_ = problem_.may_sequence && !dispatching.sequence.empty();
  ordered_ = strict_ || (problem_.may_prefer && !dispatching.preference.empty());
  turns_.clear();
  for (const Visit& visit : from.first.visits) turns_.push_back({visit.order, visit.setup});

  const int kind = dice_.below(100);
  bool changed = false;
  if (kind < 4) {
    dispatching.rule = static_cast<DispatchRule>(dice_.below(kDispatchNames.size()));
    changed = std::exchange(ordered_, false) || dispatching.rule != from.schedule.dispatching.rule;
  } else if (kind < 55) {
    const bool arrivals = !problem_.free_arrivals.empty() && (problem_.free_orders.empty() || dice_.chance(0.5));
    changed = arrivals ? change_arrivals() : change_plans();
    // Sequences that fitted the old plans would make machines wait for the new ones.
    strict_ = strict_ && dice_.chance(0.3);
  } else if (problem_.may_prefer) {
    changed = ordered_ = reorder();
    if (problem_.may_sequence && dice_.chance(0.2)) strict_ = !strict_;
  }
  if (!changed) return std::nullopt;
  impose_turns();
  return std::move(schedule_);
}

const Visit* Neighbours::aim(bool blocked) {
  const std::vector<Visit>& visits = from_->first.visits;
  const Visit* visit = nullptr;
  const bool aimed = !chain_.empty() && dice_.chance(0.6);
  for (int attempt = 0; attempt < 4 && !visits.empty(); ++attempt) {
    visit = aimed ? &visits[dice_.pick(chain_)] : &dice_.pick(visits);
    if (!blocked || !aimed || visit->blocker >= 0) break;
  }
  return visit;
}

bool Neighbours::change_plans() {
  if (problem_.free_orders.empty()) return false;
  // Mostly one order; in a large shop one alone changes too little, so now and then up to a tenth of them.
  int count = dice_.chance(0.7) ? 1 : 2;
  if (dice_.chance(0.3)) count += static_cast<int>(std::pow(count_of(problem_.free_orders) / 10.0, dice_.share()));
  bool changed = false;
  for (int i = 0; i < count; ++i) {
    const Visit* visit = i == 1 ? nullptr : aim(false);
    const OrderId order = visit != nullptr ? visit->order : dice_.pick(problem_.free_orders);
    const int setups = count_of(schedule_.routes[order]->plan);
    changed =
        change_plan(order, visit != nullptr && visit->setup < setups ? visit->setup : dice_.below(setups)) || changed;
  }
  return changed;
}

bool Neighbours::change_plan(OrderId order, int setup) {
  const Order& terms = problem_.shop.orders[order];
  const Route* present = schedule_.routes[order];
  const bool exchange =
      problem_.may_exchange(order) && dice_.chance(problem_.shop.parts[terms.part].routed ? 0.1 : 0.75);
  if (!problem_.may_move(order, setup)) return false;
  const Route* route = exchange ? from_pool(terms.part, present, terms.lot_size)
                                : on_other_machine(terms.part, present, setup, terms.lot_size);
  if (route == nullptr) return false;
  set_route(order, route);
  // Orders that share a plan can share changeovers, so they may be better moved together.
  if (problem_.free_orders_of[terms.part].size() > 1 && dice_.chance(0.2)) {
    const double share = dice_.chance(0.5) ? 1 : dice_.share();
    for (const OrderId other : problem_.free_orders_of[terms.part]) {
      if (schedule_.routes[other] == present && problem_.may_exchange(other) && dice_.chance(share))
        set_route(other, route);
    }
  }
  return true;
}

bool Neighbours::change_arrivals() {
  const PartId part = dice_.pick(problem_.free_arrivals);
  const Route*& present = schedule_.arrival_routes[part];
  const double pieces = problem_.scenario.lot_sizes[part];
  const Route* route = dice_.chance(0.5) ? from_pool(part, present, pieces)
                                         : on_other_machine(part, present, dice_.below(present->plan.size()), pieces);
  if (route != nullptr) present = route;
  return route != nullptr;
}

const Route* Neighbours::from_pool(PartId part, const Route* present, double pieces) {
  const auto offered = pool_.find(part);
  if (offered == pool_.end()) return nullptr;
  const Plan* best = nullptr;
  double least = 0;
  for (int draw = dice_.below(4); draw >= 0; --draw) {
    const Plan& plan = dice_.pick(offered->second);
    const double price = price_of(problem_, part, plan, pieces, prices_);
    if (plan != present->plan && (best == nullptr || price < least)) std::tie(best, least) = std::pair(&plan, price);
  }
  return best != nullptr ? book_.route(part, *best) : nullptr;
}

const Route* Neighbours::on_other_machine(PartId part, const Route* present, int setup, double pieces) {
  const Product& product = problem_.shop.parts[part];
  const Equipment& equipment = problem_.scenario.equipment;
  Setup moved = present->plan[setup];
  const Operation& first = product.operations[moved.cuts[0].operation];
  const MachineId before = moved.machine;
  double least = 0;
  for (int draw = 0; draw < 2; ++draw) {
    Setup other = moved;
    other.machine = dice_.pick(first.machines).machine;
    const double price = prices_.machines[other.machine] * setup_seconds(product, equipment, other, pieces);
    if (other.machine != before && (moved.machine == before || price < least))
      std::tie(moved, least) = std::pair(other, price);
  }
  Cut& cut = moved.cuts[dice_.below(moved.cuts.size())];
  if (const auto& tools = product.operations[cut.operation].tools; moved.machine == before && !tools.empty())
    cut.tool = dice_.pick(tools);
  if (moved == present->plan[setup]) return nullptr;
  Plan plan = present->plan;
  plan[setup] = moved;
  const bool valid = product.routed ? equipment.lasts(cut.tool, first.time_on(moved.machine))
                                    : check_plan(product, equipment, plan).empty();
  return valid ? book_.route(part, plan) : nullptr;
}

void Neighbours::set_route(OrderId order, const Route* route) {
  const int before = count_of(std::exchange(schedule_.routes[order], route)->plan);
  const int after = count_of(route->plan);
  if (before == after || !ordered_) return;
  // Each new setup takes the place of the old one that stood at the same share of the plan.
  std::vector<Turn> turns;
  for (const Turn& turn : turns_) {
    if (turn.order != order) turns.push_back(turn);
    for (int setup = 0; turn.order == order && setup < after; ++setup) {
      if (setup * before / after == turn.setup) turns.push_back({order, setup});
    }
  }
  turns_ = std::move(turns);
}

bool Neighbours::reorder() {
  const std::vector<Visit>& visits = from_->first.visits;
  const Visit* visit = aim(true);
  if (visit == nullptr) return false;
  const int at = static_cast<int>(visit - visits.data());
  const auto kind_of = [&](const Visit& one) { return schedule_.routes[one.order]->sheets[one.setup].kind; };
  const bool to_save_changeover = dice_.chance(0.15);
  int other = problem_.feedback && !to_save_changeover && dice_.chance(0.6) ? visit->blocker : -1;
  if (other < 0) {
    // A lot some places before or behind it on the same machines.
    const int step = dice_.chance(0.5) ? 1 : -1;
    int skip = dice_.chance(0.5) ? 0 : dice_.below(6);
    for (int i = at + step; i >= 0 && i < count_of(visits) && skip >= 0; i += step) {
      if (visits[i].machine != visit->machine || visits[i].order == visit->order) continue;
      if (to_save_changeover && kind_of(visits[i]) != kind_of(*visit)) continue;
      other = i;
      --skip;
    }
  }
  if (other < 0 || visits[other].order == visit->order) return false;
  const bool whole_order = dice_.chance(0.35);
  if (dice_.chance(0.5)) {
    move_turn(at, other, whole_order);
  } else {
    move_turn(other, at, whole_order);
  }
  return true;
}

/// Moves a turn past another. Its order's turns that stand between them go with it, which keeps them in their order.
/// With `whole_order`, the order's other turns move just as far.
void Neighbours::move_turn(int from, int to, bool whole_order) {
  const OrderId order = turns_[from].order;
  std::vector<std::pair<double, Turn>> placed;
  placed.reserve(turns_.size());
  const double target = to + (to < from ? -0.5 : 0.5);
  for (int i = 0; i < count_of(turns_); ++i) {
    double place = i;
    if (turns_[i].order == order && whole_order) place += target - from;
    if (turns_[i].order == order && !whole_order && i >= std::min(from, to) && i <= std::max(from, to)) place = target;
    placed.emplace_back(place, turns_[i]);
  }
  std::ranges::stable_sort(placed, {}, &std::pair<double, Turn>::first);
  std::ranges::transform(placed, turns_.begin(), &std::pair<double, Turn>::second);
}

void Neighbours::impose_turns() {
  Dispatching& dispatching = schedule_.dispatching;
  if (problem_.may_prefer) dispatching.preference.clear();
  if (problem_.may_sequence) dispatching.sequence.clear();
  if (!ordered_) return;
  if (!strict_) {
    dispatching.preference = turns_;
    return;
  }
  dispatching.sequence.resize(problem_.shop.machines.size());
  for (const Turn& turn : turns_) {
    const MachineId machine = schedule_.routes[turn.order]->plan[turn.setup].machine;
    if (!problem_.shop.machines[machine].unlimited) dispatching.sequence[machine].push_back(turn);
  }
}

}  // namespace shoptwin
