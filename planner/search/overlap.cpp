#include "planner/search/overlap.hpp"

#include "planner/model/plan_rules.hpp"

namespace shoptwin {

void shorten_by_overlap(const Part& part, const Equipment& equipment, double pieces, Plan& plan) {
  double least = lot_seconds(part, equipment, plan, pieces);
  for (bool moved = true; std::exchange(moved, false);) {
    for (Setup& setup : plan) {
      for (const GroupId alternate : alternates_of(part, equipment, setup)) {
        const GroupId before = std::exchange(setup.machine, alternate);
        if (const double time = lot_seconds(part, equipment, plan, pieces); time < least) {
          least = time;
          moved = true;
        } else {
          setup.machine = before;
        }
      }
    }
  }
}

double bound_with_overlap(const Part& part, double least_sum) {
  // At the most, every setup that sends transfer batches runs at the same time as the one after it.
  const auto senders =
      std::ranges::count_if(part.operations, [](const Operation& one) { return one.send_ahead.has_value(); });
  return least_sum / static_cast<double>(senders + 1);
}

}  // namespace shoptwin
