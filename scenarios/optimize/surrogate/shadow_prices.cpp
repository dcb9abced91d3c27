#include "scenarios/optimize/surrogate/shadow_prices.hpp"

#include "scenarios/optimize/tuning.hpp"

namespace shoptwin {

ShadowPrices::ShadowPrices(const Surrogate& surrogate, Duration span)
    : surrogate_(surrogate),
      periods_(tuning::kPricedPeriods),
      period_(std::max(Duration(1), span / periods_)),
      worth_((surrogate.groups.size() + surrogate.copies.size()) * periods_),
      room_s_(worth_.size()),
      claims_(surrogate.plan_options.size()),
      passed_(surrogate.steps.size()) {
  const auto open_s = [&](const WorkingTime& hours, int period) {
    return seconds(hours.reading((period + 1) * period_) - hours.reading(period * period_));
  };
  for (const GroupId id : surrogate.groups.ids()) {
    const WorkingTime& hours = *surrogate.hours.of(id, 0).working;
    const MachineGroup& group = surrogate.problem.shop.machines[id];
    for (int period = 0; period < periods_; ++period) {
      const int members = surrogate.groups[id].members / group.count * group.count_at(period * period_ + period_ / 2);
      room_s_[id.index() * periods_ + period] = members * open_s(hours, period);
    }
    wall_a_second_.add(seconds(periods_ * period_) / std::max(1e-3, seconds(hours.reading(periods_ * period_))));
  }
  for (int pool = 0; pool < count_of(surrogate.copies); ++pool) {
    for (int period = 0; period < periods_; ++period)
      room_s_[row_of_pool(pool) * periods_ + period] =
          surrogate.copies[pool] * open_s(surrogate.hours.of_shop(), period);
  }
}

void ShadowPrices::follow(const SurrogateRun& surrogate_run, const Aims& aims) {
  const double kept = 1 - tuning::kPriceFollowing;
  weight_ = kept * weight_ + 1;
  for (double& worth : worth_) worth *= kept;
  for (const int step : surrogate_run.begun()) passed_[step] = 0;
  for (const OrderId id : claims_.ids()) {
    const SurrogateRun::Finished& order = surrogate_run.orders()[id];
    const double slope = aims.slope_of(id, order);
    claims_[id] = {{order.begun, order.completion}, kept * claims_[id].slope + slope};
    if (order.last_step) passed_[*order.last_step] += slope;
  }
  for (auto step = surrogate_run.begun().rbegin(); step != surrogate_run.begun().rend(); ++step) {
    const SurrogateRun::Played& played = surrogate_run.played(*step);
    if (played.held == SurrogateRun::Held::by_nothing) continue;
    passed_[played.by] += passed_[*step];
    if (played.held == SurrogateRun::Held::by_lot) continue;
    const SurrogateRun::Played& holder = surrogate_run.played(played.by);
    const GroupId group = surrogate_.assignments[holder.assignment].group;
    const int row =
        played.held == SurrogateRun::Held::by_pool ? row_of_pool(played.pool) : static_cast<int>(group.index());
    worth_[row * periods_ + period_of(holder.start)] += passed_[*step] * seconds(holder.busy) * wall_a_second_[group];
  }
}

double ShadowPrices::mean_over(int row, Period span) const {
  double worth = 0;
  double room_s = 0;
  for (int period = period_of(span.from); period <= period_of(span.to); ++period) {
    worth += worth_[row * periods_ + period];
    room_s += room_s_[row * periods_ + period];
  }
  return room_s > 0 ? worth / room_s : 0;
}

double ShadowPrices::cost_of(const Surrogate::Assignment& assignment, OrderId order, const Aims& aims) const {
  const auto& [span, slope] = claims_[order];
  double price = mean_over(static_cast<int>(assignment.group.index()), span) + slope * wall_a_second_[assignment.group];
  for (const int pool : assignment.pools) price += mean_over(row_of_pool(pool), span);
  const Duration time = assignment.changeover + assignment.work;
  return price / weight_ * seconds(time) +
         aims.money() * hours(time) * surrogate_.problem.shop.machines[assignment.group].hourly_rate;
}

}  // namespace shoptwin
