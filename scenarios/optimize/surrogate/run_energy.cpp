#include "scenarios/optimize/surrogate/run_energy.hpp"

#include <algorithm>

#include "scenarios/optimize/tuning.hpp"

namespace shoptwin {
namespace {

Duration mean_busy_time(const SurrogateRun& run) {
  double sum_s = 0;
  for (const int step : run.begun()) sum_s += seconds(run.played(step).busy);
  return std::max<Duration>(std::chrono::seconds(1), from_seconds(sum_s / std::max(1, count_of(run.begun()))));
}

}  // namespace

RunEnergy::RunEnergy(const Surrogate& surrogate, const SurrogateRun& first, const Outcome& on_floor)
    : surrogate_(surrogate),
      problem_(surrogate.problem),
      pace_(mean_busy_time(first)),
      aims_(problem_, pace_, 0),
      allowed_(lateness_in(first)) {
  int machines = 0;
  for (const Surrogate::Group& group : surrogate.groups) machines += group.magazine != nullptr ? group.members : 0;
  if (problem_.objective != ShopObjective::makespan) {
    worth_of_second_ = 0;
    for (const OrderId id : first.orders().ids()) worth_of_second_ += aims_.slope_of(id, first.orders()[id]);
  }
  const double share = problem_.objective == ShopObjective::makespan ? tuning::kChangeoverInMakespan
                                                                     : tuning::kChangeoverInOtherObjectives;
  for_changeover_ = share * worth_of_second_ / std::max(1, machines);

  // The model may see more lateness than the floor, or less. So it may add to its own what the floor has to spare.
  const double margin = problem_.scenario.has_chance ? tuning::kShareOfLateness : 1;
  const auto to_spare = [&](std::string_view key) {
    return margin * estimate(problem_.baseline, figure(key)).mean.value_or(0) - figure(key).of(on_floor);
  };
  allowed_.orders += std::max(0.0, to_spare("orders_late"));
  allowed_.tardiness_s += std::max(0.0, to_spare("tardiness_s"));
}

Lateness RunEnergy::lateness_in(const SurrogateRun& run) const {
  Lateness lateness;
  for (const OrderId id : run.orders().ids()) {
    const Duration late = run.orders()[id].completion - problem_.shop.orders[id].due;
    if (late <= kNoTime) continue;
    ++lateness.orders;
    lateness.tardiness_s += seconds(late);
  }
  return lateness;
}

double RunEnergy::of(const SurrogateRun& run) const {
  if (run.begun().size() < surrogate_.steps.size()) return HUGE_VAL;
  double energy = for_changeover_ * seconds(run.setting_up());
  if (problem_.objective == ShopObjective::makespan) {
    // On the shop's own clock, a night is no cliff.
    const auto last = std::ranges::max_element(run.orders(), {}, &SurrogateRun::Finished::completion);
    energy += seconds(surrogate_.hours.of_shop().reading(last->completion));
  } else {
    energy += aims_.total(run);
  }
  if (!problem_.guards_lateness()) return energy;
  const Lateness lateness = lateness_in(run);
  const double excess_s = std::max(0.0, lateness.tardiness_s - allowed_.tardiness_s) +
                          std::max(0.0, lateness.orders - allowed_.orders) * seconds(pace_);
  return energy + tuning::kFineForLateness * worth_of_second_ * excess_s;
}

}  // namespace shoptwin
