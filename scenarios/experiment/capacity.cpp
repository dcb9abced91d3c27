#include "scenarios/experiment/capacity.hpp"

#include <algorithm>
#include <span>

#include "planner/core/sorting.hpp"
#include "scenarios/experiment/load_layer.hpp"
#include "scenarios/experiment/movable_load.hpp"

namespace shoptwin {
namespace {

LocalDate period_start(LocalDate date, PeriodLength length) {
  if (length == PeriodLength::month) return LocalDate(cctz::civil_month(date));
  return length == PeriodLength::week ? date - static_cast<int>(cctz::get_weekday(date)) : date;
}

using DayLoads = Table<GroupId, std::vector<Load>>;

/// Hands the sink the group's hours in a calendar, outside maintenance.
void add_hours(const MachineGroup& group, const Calendar& calendar, Period span, LoadLayer& layer,
               const LoadLayer::DaySink& sink) {
  const auto add = [&](Period within, double weight) {
    for (const Period& open : calendar.open_within({std::max(within.from, span.from), std::min(within.to, span.to)})) {
      layer.spread(open, weight, sink);
    }
  };
  for (const CountInSpan& some : group.absences.counts_within(span, group.count)) add(some.span, some.count);
  for (int member = 0; !group.maintenance.empty() && member < group.count; ++member) {
    std::vector<Period> services;
    for (const Maintenance& service : group.maintenance) {
      if (service.member.value_or(member) == member) services.push_back(service.period);
    }
    for (const Period& service : without(joined(services), group.absences.periods_without(member, group.count)))
      add(service, -1);
  }
}

/// The usable hours are an estimate, and a day on which the run did better has the hours that it had there.
void find_available(const Run& run, GroupId id, Period span, LoadLayer& layer, std::vector<Load>& days) {
  const MachineGroup& group = run.shop().machines[id];
  add_hours(group, layer.hours.of(id), span, layer, [&](int day, double time) { days[day].available_s += time; });
  if (!layer.hours.limiting_crews(id).empty() || (group.pool > 0 && layer.hours.is_estimated(id))) {
    for (Load& day : days) day.available_s = std::max(day.available_s, day.used_s);
  } else if (group.at_close != AtClose::pause) {
    std::vector<double> open_s(days.size());
    add_hours(group, run.shop().calendars[group.calendar], span, layer,
              [&](int day, double time) { open_s[day] += time; });
    for (std::size_t day = 0; day < run.results.by_day[id].size(); ++day) {
      const double past_closing_s = seconds(run.results.by_day[id][day].past_closing) / run.results.replications();
      days[day].available_s = std::max(days[day].available_s, open_s[day] + past_closing_s);
    }
  }
}

CrewLimit crew_limit_of(const Shop& shop, GroupId id, Period span, const UsableHours& hours) {
  if (hours.limiting_crews(id).empty()) return {};
  const Duration open = shop.calendars[shop.machines[id].calendar].open_time(span);
  return {hours.limiting_crews(id), open > kNoTime ? seconds(hours.of(id).open_time(span)) / seconds(open) : 1};
}

/// For so many days from the start, and all that the run has worked on.
void add_used_and_available(const Run& run, LoadLayer& layer, int days, DayLoads& loads) {
  const Shop& shop = run.shop();
  const Period span{kNoTime, std::min(shop.clock.midnight(days), shop.horizon)};
  for (const GroupId id : shop.machines.ids()) {
    loads[id].resize(std::max(days, count_of(run.results.by_day[id])));
    for (std::size_t day = 0; day < run.results.by_day[id].size(); ++day)
      loads[id][day].used_s = seconds(run.results.by_day[id][day].busy) / run.results.replications();
    if (!shop.machines[id].unlimited) find_available(run, id, span, layer, loads[id]);
  }
}

DayLoads loads_by_day(const Run& run, LoadLayer& layer, MovableLoad& movable) {
  const Shop& shop = run.shop();
  DayLoads loads(shop.machines.size());
  std::size_t days = 1;
  const auto load = [&](GroupId machine, int day) -> Load& {
    days = std::max<std::size_t>(days, day + 1);
    if (count_of(loads[machine]) <= day) loads[machine].resize(day + 1);
    return loads[machine][day];
  };
  const LoadLayer::Sinks required = [&](const Demand& demand) {
    return [&](int day, double time) {
      load(demand.machine, day).required_s += time;
      movable.add(demand, day, time);
    };
  };
  for (const OrderId id : shop.orders.ids()) layer.lay(id, required);
  for (const auto& [number, outcome] : run.results.outcomes)
    days = std::max<std::size_t>(days, shop.clock.day_of(outcome.end - Duration(1)) + 1);
  if (days * loads.size() > 20'000'000) {
    throw InputError(run.scenario().origin_of({"orders"}),
                     "the capacity table would pass its limit of 20 million cells (days times machine groups); check "
                     "for due dates far in the future, or set simulation.horizon");
  }
  const Period span{kNoTime, std::min(shop.clock.midnight(static_cast<int>(days)), shop.horizon)};
  add_used_and_available(run, layer, static_cast<int>(days), loads);
  layer.lay_arrivals(span, required);
  movable.share_out(shop, loads);
  return loads;
}

void find_orders_behind(const Run& run, LoadLayer& layer, const MovableLoad& movable,
                        const std::vector<int>& period_of_day, Capacity& capacity) {
  for (const OrderId id : run.shop().orders.ids()) {
    layer.lay(id, [&](const Demand& demand) {
      return [&](int day, double time) {
        for (const auto& [machine, share] : movable.shares(demand, day)) {
          if (share <= 0 || !capacity.overloaded(run.shop(), machine, period_of_day[day])) continue;
          auto& orders = capacity.behind[{machine, period_of_day[day]}];
          if (orders.empty() || orders.back().first != id) orders.emplace_back(id, 0);
          orders.back().second += share * time;
        }
      };
    });
  }
  for (auto& [place, orders] : capacity.behind)
    sort_stably(orders, std::greater(), &std::pair<OrderId, double>::second);
}

}  // namespace

bool Capacity::overloaded(const Shop& shop, GroupId machine, int period) const {
  return !shop.machines[machine].unlimited &&
         loads[machine][period].required_s > loads[machine][period].available_s + 0.5;
}

int Capacity::overloaded_periods(const Shop& shop, GroupId machine) const {
  int count = 0;
  for (int period = 0; period < periods(); ++period) count += overloaded(shop, machine, period) ? 1 : 0;
  return count;
}

LocalDate Capacity::date(const WallClock& clock, int period) const {
  return period_start(clock.date(first_days[period]), length);
}

std::vector<GroupId> most_loaded(const Shop& shop, const Capacity& capacity, std::size_t most) {
  std::vector<std::tuple<bool, double, GroupId>> ranked;
  for (const GroupId id : shop.machines.ids()) {
    double available_s = 0;
    double used_s = 0;
    for (const Load& load : capacity.loads[id])
      std::tie(available_s, used_s) = std::pair(available_s + load.available_s, used_s + load.used_s);
    if (!shop.machines[id].unlimited)
      ranked.emplace_back(capacity.overloaded_periods(shop, id) == 0, available_s > 0 ? -used_s / available_s : 0, id);
  }
  std::ranges::sort(ranked);
  std::vector<GroupId> groups;
  for (const auto& [is_within, share, id] : std::span(ranked).first(std::min(most, ranked.size())))
    groups.push_back(id);
  std::ranges::sort(groups);
  return groups;
}

Table<GroupId, std::vector<Load>> hours_by_day(const Run& run, LoadLayer& layer, int days) {
  DayLoads loads(run.shop().machines.size());
  add_used_and_available(run, layer, days, loads);
  return loads;
}

Capacity capacity_for_report(const Run& run, std::optional<PeriodLength> length, bool with_orders) {
  Capacity capacity = capacity_of(run, length, with_orders);
  if (capacity.length == PeriodLength::month || !run.scenario().forecast.empty())
    capacity.plan = monthly_capacity_of(run);
  return capacity;
}

Capacity capacity_of(const Run& run, std::optional<PeriodLength> length, bool with_orders) {
  const WallClock& clock = run.shop().clock;
  LoadLayer layer(run);
  MovableLoad movable;
  const DayLoads by_day = loads_by_day(run, layer, movable);
  const int end = by_day.empty() ? 1 : count_of(by_day.front());
  const int first = std::min(clock.day_of(run.shop().warmup), end - 1);
  Capacity capacity;
  capacity.length = length.value_or(end - first <= 21       ? PeriodLength::day
                                    : end - first <= 26 * 7 ? PeriodLength::week
                                                            : PeriodLength::month);
  std::vector<int> period_of_day(end);
  for (int day = first; day < end; ++day) {
    if (day == first || period_start(clock.date(day), capacity.length) == clock.date(day))
      capacity.first_days.push_back(day);
    period_of_day[day] = count_of(capacity.first_days) - 1;
  }
  capacity.first_days.push_back(end);
  for (const std::vector<Load>& days : by_day) {
    std::vector<Load>& periods = capacity.loads.emplace_back(capacity.periods());
    for (int day = first; day < end; ++day) {
      Load& load = periods[period_of_day[day]];
      load = {load.available_s + days[day].available_s, load.required_s + days[day].required_s,
              load.used_s + days[day].used_s};
    }
    // Sums of decimal seconds gather binary dust, and a full day must not come out as more than was available.
    for (Load& load : periods) {
      for (double* time : {&load.available_s, &load.required_s, &load.used_s}) *time = std::round(*time * 1e6) / 1e6;
    }
  }
  const Period span{clock.midnight(first), std::min(clock.midnight(end), run.shop().horizon)};
  for (const GroupId id : run.shop().machines.ids())
    capacity.crew_limits.push_back(crew_limit_of(run.shop(), id, {std::max(span.from, kNoTime), span.to}, layer.hours));
  if (with_orders) find_orders_behind(run, layer, movable, period_of_day, capacity);
  return capacity;
}

}  // namespace shoptwin
