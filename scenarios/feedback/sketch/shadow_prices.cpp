#include "scenarios/feedback/sketch/shadow_prices.hpp"

#include "scenarios/feedback/tuning.hpp"

namespace shoptwin {

ShadowPrices::ShadowPrices(const Sketch& sketch, Duration span)
    : sketch_(sketch),
      periods_(tuning::kPricedPeriods),
      period_(std::max(Duration(1), span / periods_)),
      worth_((sketch.groups.size() + sketch.copies.size()) * periods_),
      room_s_(worth_.size()),
      claims_(sketch.ways.size()),
      passed_(sketch.steps.size()) {
  const auto open_s = [&](const Hours& hours, int period) {
    return seconds(hours.open_before((period + 1) * period_) - hours.open_before(period * period_));
  };
  for (const GroupId id : sketch.groups.ids()) {
    const Hours& hours = *sketch.hours.of(id, 0).working;
    for (int period = 0; period < periods_; ++period)
      room_s_[id.index() * periods_ + period] = sketch.groups[id].members * open_s(hours, period);
    wall_a_second_.add(seconds(periods_ * period_) / std::max(1e-3, seconds(hours.open_before(periods_ * period_))));
  }
  for (int pool = 0; pool < count_of(sketch.copies); ++pool) {
    for (int period = 0; period < periods_; ++period)
      room_s_[row_of_pool(pool) * periods_ + period] = sketch.copies[pool] * open_s(sketch.hours.of_shop(), period);
  }
}

void ShadowPrices::follow(const Rehearsal& rehearsal, const Aims& aims) {
  const double kept = 1 - tuning::kPriceFollowing;
  weight_ = kept * weight_ + 1;
  for (double& worth : worth_) worth *= kept;
  for (const int step : rehearsal.begun()) passed_[step] = 0;
  for (const OrderId id : claims_.ids()) {
    const Rehearsal::Finished& order = rehearsal.orders()[id];
    const double slope = aims.slope_of(id, order);
    claims_[id] = {{order.begun, order.completion}, kept * claims_[id].slope + slope};
    if (order.last_step) passed_[*order.last_step] += slope;
  }
  for (auto step = rehearsal.begun().rbegin(); step != rehearsal.begun().rend(); ++step) {
    const Rehearsal::Played& played = rehearsal.played(*step);
    if (played.held == Rehearsal::Held::by_nothing) continue;
    passed_[played.by] += passed_[*step];
    if (played.held == Rehearsal::Held::by_lot) continue;
    const Rehearsal::Played& holder = rehearsal.played(played.by);
    const GroupId group = sketch_.stays[holder.stay].group;
    const int row =
        played.held == Rehearsal::Held::by_pool ? row_of_pool(played.pool) : static_cast<int>(group.index());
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

double ShadowPrices::cost_of(const Sketch::Stay& stay, OrderId order, const Aims& aims) const {
  const auto& [span, slope] = claims_[order];
  double price = mean_over(static_cast<int>(stay.group.index()), span) + slope * wall_a_second_[stay.group];
  for (const int pool : stay.pools) price += mean_over(row_of_pool(pool), span);
  const Duration time = stay.changeover + stay.work;
  return price / weight_ * seconds(time) +
         aims.money() * hours(time) * sketch_.problem.shop.machines[stay.group].hourly_rate;
}

}  // namespace shoptwin
