#include "scenarios/optimize/surrogate/aims.hpp"

#include <algorithm>

#include "scenarios/experiment/money.hpp"
#include "scenarios/optimize/tuning.hpp"

namespace shoptwin {

Aims::Aims(const Problem& problem, Duration pace, double fine)
    : problem_(problem), pace_s_(seconds(pace)), fine_(fine) {
  const auto mean = [&](std::string_view key) { return estimate(problem.baseline, figure(key)).mean.value_or(0); };
  const double orders = count_of(problem.shop.orders);
  most_late_ = mean("orders_late");
  most_tardiness_s_ = mean("tardiness_s");
  // So that the baseline's cost is worth as much as its orders' flow times.
  const double running = mean("cost") - standing_costs(problem.shop, problem.baseline.paid_until).total;
  seconds_a_money_ = orders * std::max(mean("mean_flow_s"), pace_s_) / std::max(running, 1.0);
  if (problem.guards_lateness())
    fine_unit_ = tuning::kFirstFine / (problem.objective == ShopObjective::makespan ? orders : 1);
}

double Aims::lateness_step(double late_s) const {
  return tuning::kLateOrderInPaces * pace_s_ * late_s / (late_s + tuning::kLatenessStepInPaces * pace_s_);
}

double Aims::share_of(OrderId id, const SurrogateRun::Finished& order) const {
  const Order& terms = problem_.shop.orders[id];
  const double done_s = seconds(order.completion);
  const double late_s = order.completion > terms.due ? seconds(order.completion - terms.due) : 0;
  const double fined = late_s > 0 ? fine_ * fine_unit_ * (late_s + lateness_step(late_s)) : 0;
  switch (problem_.objective) {
    case ShopObjective::makespan: {
      const double softness_s = tuning::kNearlyLastInPaces * pace_s_;
      const double behind = (done_s - makespan_s_.value_or(done_s)) / softness_s;
      // Past the makespan it rises no faster than at it.
      return fined + softness_s * (behind < 0 ? std::exp(behind) : 1 + behind);
    }
    case ShopObjective::flow:
      return fined + done_s;
    case ShopObjective::cost:
      return fined + seconds_a_money_ * (order.cost + terms.late_cost * late_s / seconds(kDay)) +
             tuning::kWeightOfSurrogateFlow * done_s;
    case ShopObjective::late:
      return terms.weight * (lateness_step(late_s) + tuning::kTardinessBesideLate * late_s) +
             tuning::kWeightOfSurrogateFlow * done_s;
    default:
      return terms.weight * late_s + tuning::kWeightOfSurrogateFlow * done_s;
  }
}

double Aims::slope_of(OrderId id, const SurrogateRun::Finished& order) const {
  // Over a span, since an order that is just in time is nearly as pressing as one that is just late.
  const Duration span = from_seconds(tuning::kSlopeSpanInPaces * pace_s_);
  SurrogateRun::Finished later = order;
  later.completion += span;
  return (share_of(id, later) - share_of(id, order)) / std::max(seconds(span), 1e-3);
}

double Aims::total(const SurrogateRun& surrogate_run) const {
  double sum = 0;
  for (const OrderId id : surrogate_run.orders().ids()) sum += share_of(id, surrogate_run.orders()[id]);
  return sum;
}

void Aims::follow(const SurrogateRun& surrogate_run) {
  Instant last{};
  Lateness lateness;
  for (const OrderId id : surrogate_run.orders().ids()) {
    const Instant done = surrogate_run.orders()[id].completion;
    last = std::max(last, done);
    if (done <= problem_.shop.orders[id].due) continue;
    ++lateness.orders;
    lateness.tardiness_s += seconds(done - problem_.shop.orders[id].due);
  }
  makespan_s_ = std::lerp(makespan_s_.value_or(seconds(last)), seconds(last), tuning::kFollowingShare);
  const bool is_broken = lateness.orders > tuning::kShareOfLateness * most_late_ ||
                         lateness.tardiness_s > tuning::kShareOfLateness * most_tardiness_s_;
  fine_ = std::clamp(fine_ * (is_broken ? tuning::kFineStep : 1 / tuning::kFineStep), 1 / tuning::kFineRange,
                     tuning::kFineRange);
}

}  // namespace shoptwin
