#include "scenarios/optimize/moves/moves.hpp"

namespace shoptwin {

bool change_rule(Draft& draft) {
  const auto rule = static_cast<DispatchRule>(draft.bench.random.below(kDispatchNames.size()));
  const bool is_new = std::exchange(draft.schedule.dispatching.rule, rule) != rule;
  const bool had_dates = !std::exchange(draft.schedule.dispatching.dates, {}).empty();
  return std::exchange(draft.ordered, false) || is_new || had_dates;
}

}  // namespace shoptwin
