#include "scenarios/study/capacity.hpp"

#include <algorithm>

#include "scenarios/study/demand.hpp"

namespace shoptwin {
namespace {

/// Lays orders' work on the open hours of their machines, as if each had the shop to itself.
class LoadLayer {
 public:
  using Sink = std::function<void(GroupId, int day, double seconds)>;

  explicit LoadLayer(const Run& run)
      : demands(run), shop_(run.shop()), open_(shop_.calendars.size()), known_(shop_.calendars.size()) {}

  const Demands demands;

  void lay(OrderId id, const Sink& sink) {
    const Order& order = shop_.orders[id];
    std::vector<Demand> setups = demands.of(id);
    const bool backwards = order.due != kNever;
    if (backwards) std::ranges::reverse(setups);
    // How far the laying has come, for each lot and for each machine that the setup takes.
    std::vector<Instant> lots = backwards ? std::vector(order.lots(), order.due) : ready_at_first(order);
    std::vector<GroupId> last_group(order.lots());
    for (Demand& demand : setups) {
      std::vector<Instant> lanes(demand.lanes, backwards ? kNever : kNoTime);
      if (backwards) std::ranges::reverse(demand.stays);
      for (const auto& [lot, lane, time] : demand.stays) {
        const GroupId last = std::exchange(last_group[lot], demand.machine);
        const Duration move = last && last != demand.machine ? shop_.move_time.mean() : kNoTime;
        lots[lot] = lanes[lane] =
            backwards ? lay_backwards(demand.machine, std::min(lanes[lane], lots[lot] - move), time, sink)
                      : lay_forwards(demand.machine, std::max(lanes[lane], lots[lot] + move), time, sink);
      }
    }
  }

  /// Hands the span's part within the window to the sink, day by day.
  void spread(GroupId machine, Period span, double weight, const Sink& sink) {
    span = {std::max(span.from, shop_.warmup), std::min(span.to, shop_.horizon)};
    while (day_ends_.empty() || day_ends_.back() < span.to)
      day_ends_.push_back(shop_.clock.midnight(count_of(day_ends_) + 1));
    for (auto end = std::ranges::upper_bound(day_ends_, span.from); span.from < span.to; span.from = *end++) {
      sink(machine, static_cast<int>(end - day_ends_.begin()), weight * seconds(std::min(*end, span.to) - span.from));
    }
  }

 private:
  Instant lay_backwards(GroupId machine, Instant until, Duration work, const Sink& sink) {
    const CalendarId calendar = shop_.machines[machine].calendar;
    if (until > known_[calendar]) {
      known_[calendar] = std::min(2 * until, kLongestRun);
      open_[calendar] = shop_.calendars[calendar].open_within({kNoTime, known_[calendar]});
    }
    const std::vector<Period>& open = open_[calendar];
    for (auto next = std::ranges::lower_bound(open, until, {}, &Period::from);
         work > kNoTime && next != open.begin();) {
      const Instant to = std::min((--next)->to, until);
      until = std::max(next->from, to - work);
      work -= to - until;
      spread(machine, {until, to}, 1, sink);
    }
    if (work > kNoTime && shop_.warmup == kNoTime) sink(machine, 0, seconds(work));
    return work > kNoTime ? kNoTime : until;
  }

  Instant lay_forwards(GroupId machine, Instant from, Duration work, const Sink& sink) {
    while (work > kNoTime && from < std::min(shop_.horizon, kLongestRun)) {
      const Calendar::Phase phase = shop_.calendars[shop_.machines[machine].calendar].at(from);
      const Instant to = phase.open ? std::min({phase.until, from + work, kLongestRun}) : phase.until;
      if (phase.open) spread(machine, {from, to}, 1, sink);
      if (phase.open) work -= to - from;
      from = to;
    }
    return from;
  }

  const Shop& shop_;
  Table<CalendarId, std::vector<Period>> open_;
  Table<CalendarId, Instant> known_;
  std::vector<Instant> day_ends_;
};

LocalDate period_start(LocalDate date, PeriodLength length) {
  if (length == PeriodLength::month) return LocalDate(cctz::civil_month(date));
  return length == PeriodLength::week ? date - static_cast<int>(cctz::get_weekday(date)) : date;
}

using DayLoads = Table<GroupId, std::vector<Load>>;

void add_available(const Shop& shop, GroupId id, Period span, LoadLayer& layer, const LoadLayer::Sink& sink) {
  const MachineGroup& group = shop.machines[id];
  const auto add = [&](Period within, double weight) {
    for (const Period& open :
         shop.calendars[group.calendar].open_within({std::max(within.from, span.from), std::min(within.to, span.to)})) {
      layer.spread(id, open, weight, sink);
    }
  };
  add(span, group.count);
  for (int member = 0; !group.maintenance.empty() && member < group.count; ++member) {
    std::vector<Period> services;
    for (const Maintenance& service : group.maintenance) {
      if (service.member.value_or(member) == member) services.push_back(service.period);
    }
    for (const Period& service : joined(services)) add(service, -1);
  }
}

DayLoads loads_by_day(const Run& run, LoadLayer& layer) {
  const Shop& shop = run.shop();
  DayLoads loads(shop.machines.size());
  std::size_t days = 1;
  const auto into = [&](double Load::*part) {
    return [&, part](GroupId machine, int day, double time) {
      days = std::max<std::size_t>(days, day + 1);
      if (count_of(loads[machine]) <= day) loads[machine].resize(day + 1);
      loads[machine][day].*part += time;
    };
  };
  const LoadLayer::Sink required = into(&Load::required_s);
  for (const OrderId id : shop.orders.ids()) layer.lay(id, required);
  for (const auto& [number, outcome] : run.results.outcomes)
    days = std::max<std::size_t>(days, shop.clock.day_of(outcome.end - Duration(1)) + 1);
  if (days * loads.size() > 20'000'000) {
    throw InputError(run.scenario().origin_of({"orders"}),
                     "the capacity table would pass its limit of 20 million days of "
                     "machine groups; check for far due dates, or set simulation.horizon");
  }
  const Period span{kNoTime, std::min(shop.clock.midnight(static_cast<int>(days)), shop.horizon)};
  const Table<GroupId, Demand> rates = layer.demands.arrival_rates();
  for (const GroupId id : shop.machines.ids()) {
    loads[id].resize(days);
    if (!shop.machines[id].unlimited) add_available(shop, id, span, layer, into(&Load::available_s));
    for (std::size_t day = 0; day < run.results.busy_by_day[id].size(); ++day) {
      loads[id][day].used_s = seconds(run.results.busy_by_day[id][day]) / run.results.replications();
    }
    // Arrivals have no dates of their own, so their mean load is spread evenly over the open hours.
    const double rate = rates[id].changeover_s + rates[id].work_s;
    if (rate == 0) continue;
    const Calendar& calendar = shop.calendars[shop.machines[id].calendar];
    const double open_s = seconds(calendar.open_time(span));
    for (const Period& open : open_s > 0 ? calendar.open_within(span) : std::vector{span}) {
      layer.spread(id, open, open_s > 0 ? rate * seconds(span.to) / open_s : rate, required);
    }
  }
  return loads;
}

void find_orders_behind(const Run& run, LoadLayer& layer, const std::vector<int>& period_of_day, Capacity& capacity) {
  for (const OrderId id : run.shop().orders.ids()) {
    layer.lay(id, [&](GroupId machine, int day, double time) {
      if (!capacity.overloaded(run.shop(), machine, period_of_day[day])) return;
      auto& orders = capacity.behind[{machine, period_of_day[day]}];
      if (orders.empty() || orders.back().first != id) orders.emplace_back(id, 0);
      orders.back().second += time;
    });
  }
  for (auto& [place, orders] : capacity.behind)
    std::ranges::stable_sort(orders, std::greater(), &std::pair<OrderId, double>::second);
}

}  // namespace

bool Capacity::overloaded(const Shop& shop, GroupId machine, int period) const {
  return !shop.machines[machine].unlimited &&
         loads[machine][period].required_s > loads[machine][period].available_s + 0.5;
}

LocalDate Capacity::date(const WallClock& clock, int period) const {
  return period_start(clock.date(first_days[period]), length);
}

Capacity capacity_of(const Run& run, std::optional<PeriodLength> length, bool with_orders) {
  const WallClock& clock = run.shop().clock;
  LoadLayer layer(run);
  const DayLoads by_day = loads_by_day(run, layer);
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
  if (with_orders) find_orders_behind(run, layer, period_of_day, capacity);
  return capacity;
}

}  // namespace shoptwin
