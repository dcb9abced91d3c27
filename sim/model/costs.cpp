#include "sim/model/costs.hpp"

namespace shoptwin {
namespace {

double in_days(Duration time) { return seconds(time) / seconds(kDay); }

/// One person's hours on shift, with those of overtime counted at their higher wage.
double paid_hours(const Shop& shop, const Crew& crew, Period span) {
  const Calendar& calendar = shop.calendars[crew.calendar];
  double paid = hours(calendar.open_time(span));
  // Where periods overlap the highest premium counts, so each level adds what it has over the one below.
  std::set<double> levels;
  for (const Premium& premium : crew.premiums) levels.insert(premium.share);
  double below = 0;
  for (const double level : levels) {
    std::vector<Period> periods;
    for (const auto& [period, share] : crew.premiums) {
      if (share >= level && period.from < span.to && period.to > span.from)
        periods.push_back({std::max(period.from, span.from), std::min(period.to, span.to)});
    }
    for (const Period& period : joined(std::move(periods))) paid += (level - below) * hours(calendar.open_time(period));
    below = level;
  }
  return paid;
}

}  // namespace

Costs running_costs(const Shop& shop, const Outcome& outcome) {
  Costs costs;
  for (const GroupId id : shop.machines.ids())
    costs.add(CostKind::machines, hours(outcome.machines[id].busy()) * shop.machines[id].hourly_rate);
  for (const ToolId id : shop.tools.ids())
    costs.add(CostKind::tools, static_cast<double>(outcome.tools_replaced[id]) * shop.tools[id].price);
  for (const OrderId id : outcome.orders.ids()) {
    const Order& order = shop.orders[id];
    if (order.late_cost > 0 && outcome.counts(id, shop.warmup))
      costs.add(CostKind::lateness, order.late_cost * in_days(tardiness(order, outcome.orders[id], outcome.end)));
  }
  return costs;
}

Costs standing_costs(const Shop& shop, Instant until) {
  Costs costs;
  for (const Crew& crew : shop.crews) {
    if (crew.hourly_rate == 0) continue;
    for (const auto& [span, count] : crew.absences.counts_within({kNoTime, until}, crew.count))
      costs.add(CostKind::wages, count * crew.hourly_rate * paid_hours(shop, crew, span));
  }
  for (const MachineGroup& group : shop.machines) {
    for (const auto& [span, count] : group.absences.counts_within({kNoTime, until}, group.count))
      costs.add(CostKind::fixed, count * group.daily_cost * in_days(span.to - span.from));
  }
  return costs;
}

}  // namespace shoptwin
