#include "scenarios/experiment/monthly_supply.hpp"

#include "scenarios/experiment/capacity.hpp"

namespace shoptwin {
namespace {

/// The share of its hours for which a machine that never lacks work is not broken down.
double share_without_breakdowns(const MachineGroup& group) {
  if (!group.failures) return 1;
  const double between_s = seconds(group.failures->between.mean());
  return between_s / (between_s + seconds(group.failures->repair.mean()));
}

/// With the mean count over the calendar's open time, and the open time of one.
template <class Counted>
MonthLoad supply_in(const Calendar& calendar, Period span, const Counted& all) {
  MonthLoad supply;
  supply.of_each_s = seconds(calendar.open_time(span));
  supply.count = supply.of_each_s > 0
                     ? seconds(calendar.open_time_of_all(span, all.count, all.absences)) / supply.of_each_s
                     : all.count_at(span.from);
  return supply;
}

}  // namespace

MonthlySupply monthly_supply(const Run& run, LoadLayer& layer, std::vector<Month> months) {
  const Shop& shop = run.shop();
  MonthlySupply supply{std::move(months), {}, {}, {}};
  const auto day_after = [&](const Month& month) { return shop.clock.day_of(month.span.to - Duration(1)) + 1; };
  const Table<GroupId, std::vector<Load>> days = hours_by_day(run, layer, day_after(supply.months.back()));
  for (const GroupId id : shop.machines.ids()) {
    const MachineGroup& group = shop.machines[id];
    std::vector<MonthLoad>& own = supply.machines.emplace_back();
    std::vector<double>& usable_s = supply.usable_s.emplace_back();
    for (const Month& month : supply.months) {
      MonthLoad& one = own.emplace_back(supply_in(layer.hours.of(id), month.span, group));
      usable_s.push_back(one.of_each_s);
      double available_s = 0;
      for (int day = shop.clock.day_of(month.span.from); day < day_after(month); ++day)
        available_s += days[id][day].available_s;
      if (one.count > 0) one.of_each_s = available_s / one.count;
      one.of_each_s *= share_without_breakdowns(group);
    }
  }
  for (const Crew& crew : shop.crews) {
    std::vector<MonthLoad>& own = supply.crews.emplace_back();
    for (const Month& month : supply.months) own.push_back(supply_in(shop.calendars[crew.shifts], month.span, crew));
  }
  return supply;
}

}  // namespace shoptwin
