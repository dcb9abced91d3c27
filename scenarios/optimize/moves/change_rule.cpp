#include "scenarios/optimize/moves/moves.hpp"

namespace shoptwin {

bool change_rule(Draft& draft) {
  static_assert(static_cast<std::size_t>(DispatchRule::least_changeover) + 1 == kDispatchNames.size());
  const std::size_t rules = kDispatchNames.size() - (draft.bench.problem.tries(DispatchRule::least_changeover) ? 0 : 1);
  const auto rule = static_cast<DispatchRule>(draft.bench.random.below(rules));
  const bool is_new = std::exchange(draft.schedule.dispatching.rule, rule) != rule;
  const bool had_dates = !std::exchange(draft.schedule.dispatching.dates, {}).empty();
  return std::exchange(draft.ordered, false) || is_new || had_dates;
}

}  // namespace shoptwin
