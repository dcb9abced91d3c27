#include <algorithm>

#include "scenarios/optimize/moves/moves.hpp"

namespace shoptwin {
namespace {

/// Moves a turn past another. Its order's turns that stand between them go with it, which keeps them in their order.
/// With `whole_order`, the order's other turns move just as far.
void move_turn(std::vector<OrderSetup>& turns, int from, int to, bool whole_order) {
  const OrderId order = turns[from].order;
  std::vector<std::pair<double, OrderSetup>> placed;
  placed.reserve(turns.size());
  const double target = to + (to < from ? -0.5 : 0.5);
  for (int i = 0; i < count_of(turns); ++i) {
    double place = i;
    if (turns[i].order == order && whole_order) place += target - from;
    if (turns[i].order == order && !whole_order && i >= std::min(from, to) && i <= std::max(from, to)) place = target;
    placed.emplace_back(place, turns[i]);
  }
  std::ranges::stable_sort(placed, {}, &std::pair<double, OrderSetup>::first);
  std::ranges::transform(placed, turns.begin(), &std::pair<double, OrderSetup>::second);
}

/// Another order's visit some places before or behind this one on the same machines.
std::optional<int> visit_nearby(const Draft& draft, int at, bool of_same_kind) {
  const std::vector<Visit>& visits = draft.visits;
  RandomStream& random = draft.bench.random;
  const auto kind_of = [&](const Visit& one) { return draft.schedule.routes[one.order]->sheets[one.setup].kind; };
  const int step = random.chance(tuning::kEitherWay) ? 1 : -1;
  int skip = random.chance(tuning::kNearestLot) ? 0 : random.below(tuning::kFurthestLot);
  std::optional<int> found;
  for (int i = at + step; i >= 0 && i < count_of(visits) && skip >= 0; i += step) {
    if (visits[i].machine != visits[at].machine || visits[i].order == visits[at].order) continue;
    if (of_same_kind && kind_of(visits[i]) != kind_of(visits[at])) continue;
    found = i;
    --skip;
  }
  return found;
}

/// Of a few visits nearby, the one that needs most of this one's tools.
std::optional<int> visit_sharing_tools(const Draft& draft, int at) {
  const auto sheet_of = [&](int visit) -> const SetupSheet& {
    return draft.schedule.routes[draft.visits[visit].order]->sheets[draft.visits[visit].setup];
  };
  std::optional<int> best;
  std::ptrdiff_t most = -1;
  for (int draw = 0; draw < tuning::kPartnersCompared; ++draw) {
    const std::optional<int> other = visit_nearby(draft, at, false);
    if (!other) continue;
    const auto is_shared = [&](const ToolNeed& need) { return sheet_of(*other).uses(need.tool); };
    if (const auto shared = std::ranges::count_if(sheet_of(at).tools, is_shared); shared > most)
      std::tie(best, most) = std::pair(other, shared);
  }
  return best;
}

/// The visit that this one is to pass, or be passed by.
std::optional<int> visit_to_pass(const Draft& draft, int at) {
  RandomStream& random = draft.bench.random;
  const Visit& visit = draft.visits[at];
  if (draft.bench.problem.shop.machines[visit.machine].keeps_tools() && random.chance(tuning::kShareTools))
    return visit_sharing_tools(draft, at);
  const bool to_save_changeover = random.chance(tuning::kSaveChangeover);
  const bool to_pass_blocker =
      draft.bench.problem.feedback && !to_save_changeover && random.chance(tuning::kPassBlocker);
  return to_pass_blocker && visit.blocker >= 0 ? visit.blocker : visit_nearby(draft, at, to_save_changeover);
}

}  // namespace

bool reorder(Draft& draft) {
  RandomStream& random = draft.bench.random;
  const Visit* visit = draft.aim(true);
  if (visit == nullptr) return false;
  const int at = static_cast<int>(visit - draft.visits.data());
  const std::optional<int> other = visit_to_pass(draft, at);
  if (!other || draft.visits[*other].order == visit->order) return false;
  const bool whole_order = random.chance(tuning::kWholeOrder);
  const bool this_one_moves = random.chance(tuning::kEitherWay);
  move_turn(draft.turns, this_one_moves ? at : *other, this_one_moves ? *other : at, whole_order);
  draft.ordered = true;
  return true;
}

}  // namespace shoptwin
