#include "scenarios/experiment/usable_hours.hpp"

#include <algorithm>

#include "scenarios/experiment/figures.hpp"
#include "scenarios/experiment/running_on.hpp"

namespace shoptwin {
namespace {

/// A lot's run on a group, and how many such runs the orders bring.
struct PlannedRun {
  const SetupSheet* sheet;
  MeanLotTime mean;
  int loads;
  double count;

  /// Of one load, without its loading.
  double cycle_s() const {
    const double for_lot_s = seconds(sheet->lot_work);
    return std::max(0.0, mean.work_s - mean.loading_s - for_lot_s) / loads;
  }
};
using PlannedRuns = std::vector<PlannedRun>;

Table<GroupId, PlannedRuns> planned_runs(const Shop& shop, const Schedule& schedule) {
  // An alternate's runs count only on a group that has none of its own.
  constexpr double kWeightOfAlternate = 1e-6;
  std::map<std::pair<const SetupSheet*, int>, std::size_t> places;
  Table<GroupId, PlannedRuns> runs(shop.machines.size());
  const auto add = [&](const SetupSheet& sheet, int pieces, double count) {
    PlannedRuns& own = runs[sheet.machine];
    const auto [place, is_new] = places.try_emplace({&sheet, pieces}, own.size());
    if (is_new) own.push_back({&sheet, mean_lot_time(sheet, pieces, Entry::changing_over), sheet.loads_for(pieces), 0});
    own[place->second].count += count;
  };
  const auto add_order = [&](const Order& order, const Route& route, double times) {
    for (int setup = order.at_setup; setup < count_of(route.sheets); ++setup) {
      add(route.sheets[setup], order.pieces_in(0), times * order.lots());
      for (const SetupSheet* alternate : route.sheets[setup].alternates)
        add(*alternate, order.pieces_in(0), kWeightOfAlternate * times * order.lots());
    }
  };
  for (const OrderId id : shop.orders.ids()) add_order(shop.orders[id], *schedule.routes[id], 1);
  for (const Arrivals& stream : shop.arrivals) {
    for (const auto& [part, share] : stream.parts)
      add_order(stream.pattern, *schedule.arrival_routes[part], share * shop.expected_orders(stream));
  }
  return runs;
}

/// `pace_of` gives the pace of a run. A group without work keeps the pace `unused`.
template <class PaceOf>
WorkByPace work_by_pace(const PlannedRuns& runs, Pace unused, PaceOf pace_of) {
  WorkByPace work;
  for (const PlannedRun& lot_run : runs) {
    if (lot_run.mean.total_s() > 0) work[pace_of(lot_run)] += lot_run.count * lot_run.mean.total_s();
  }
  if (work.empty()) work[unused] = 1;
  return work;
}

bool is_attended(const MachineGroup& group) { return group.attended && !group.crew.empty(); }

/// After closing, only the cycle that has begun runs on.
WorkByPace paces_at_closing(const MachineGroup& group, const PlannedRuns& runs) {
  return work_by_pace(runs, Pace::stops_at_once(), [&](const PlannedRun& lot_run) {
    return is_attended(group) ? Pace::stops_at_once()
                              : Pace::of(lot_run.mean.total_s() / lot_run.loads, 0, lot_run.cycle_s());
  });
}

/// Without its crew, a machine runs until a load is to be loaded or a tool to be replaced.
WorkByPace paces_of_loading(const Shop& shop, const MachineGroup& group, const PlannedRuns& runs) {
  const bool is_loaded = is_attended(group) || !group.load_time.always_zero();
  return work_by_pace(runs, is_loaded ? Pace::stops_at_once() : Pace::never_stops(), [&](const PlannedRun& lot_run) {
    if (is_attended(group)) return Pace::stops_at_once();
    double shortest_life_s = HUGE_VAL;
    for (const SetupStep& step : lot_run.sheet->piece_steps) {
      if (step.kind == StepKind::replacement && step.mean > kNoTime)
        shortest_life_s = std::min(shortest_life_s, seconds(shop.tools[step.tool].life.value_or(kNever)));
    }
    if (!lot_run.sheet->has_loading())
      return std::isinf(shortest_life_s) ? Pace::never_stops() : Pace::of(shortest_life_s, 0, shortest_life_s);
    // Pallets can be loaded ahead only if that is quicker than cutting them.
    const bool loads_ahead =
        lot_run.cycle_s() > lot_run.sheet->pieces_per_load * seconds(lot_run.sheet->piece_steps.front().mean);
    const double ahead_s = loads_ahead ? (std::min(lot_run.sheet->pallets, lot_run.loads) - 1) * lot_run.cycle_s() : 0;
    const double alone_s = std::max(lot_run.cycle_s() + ahead_s, seconds(lot_run.sheet->lot_work));
    return Pace::of(lot_run.mean.total_s() / lot_run.loads, ahead_s, std::min(alone_s, shortest_life_s));
  });
}

/// Without its setters, a machine runs until its next changeover. Lots that follow each other need none, and only the
/// run shows how many do.
WorkByPace paces_of_changeovers(const Run& run, GroupId id, const PlannedRuns& runs) {
  const auto mean = [&](auto value) { return over_replications(run, value).mean.value_or(0); };
  const double busy_s = mean([&](const Outcome& one) { return seconds(one.machines[id].busy()); });
  const double changeovers = mean([&](const Outcome& one) { return one.machines[id].setups; });
  double lots = 0;
  double work_s = 0;
  for (const PlannedRun& lot_run : runs) {
    lots += lot_run.count;
    work_s += lot_run.count * lot_run.mean.total_s();
  }
  const double lots_in_a_row = work_s > 0 ? std::max(1.0, busy_s / std::max(1.0, changeovers) / (work_s / lots)) : 1;
  return work_by_pace(runs, Pace::never_stops(), [&](const PlannedRun& lot_run) {
    const bool needs_setter = lot_run.mean.changeover_s > 0 || !run.shop().machines[id].changeovers.empty();
    return needs_setter ? Pace::of(lots_in_a_row * lot_run.mean.total_s(), 0, lots_in_a_row * lot_run.mean.work_s)
                        : Pace::never_stops();
  });
}

/// Well past every instant on which hours may be laid.
Period span_to_estimate(const Run& run) {
  Instant latest{};
  for (const auto& [number, outcome] : run.results.outcomes) latest = std::max(latest, outcome.end);
  for (const Order& order : run.shop().orders) latest = std::max(latest, order.due != kNever ? order.due : kNoTime);
  return {kNoTime, std::min(latest + kLeapYear, kLongestRun)};
}

}  // namespace

UsableHours::UsableHours(const Run& run, const Demands& demands)
    : shop_(run.shop()), limiting_crews_(shop_.machines.size()) {
  const Period span = span_to_estimate(run);
  // Most shops need neither the runs nor the periods of most calendars, so both are worked out when first asked for.
  Table<GroupId, PlannedRuns> runs;
  const auto runs_on = [&](GroupId id) -> const PlannedRuns& {
    if (runs.empty()) runs = planned_runs(shop_, demands.schedule());
    return runs[id];
  };
  std::map<CalendarId, std::vector<Period>> known;
  const auto periods_of = [&](CalendarId id) -> const std::vector<Period>& {
    const auto [entry, is_new] = known.try_emplace(id);
    if (is_new) entry->second = shop_.calendars[id].open_within(span);
    return entry->second;
  };

  for (const GroupId id : shop_.machines.ids()) {
    const MachineGroup& group = shop_.machines[id];
    if (group.unlimited || (group.at_close == AtClose::pause && group.crew.empty() && group.setup_crew.empty()))
      continue;
    std::vector<Period> hours = periods_of(group.calendar);
    if (group.at_close != AtClose::pause) {
      const CalendarId may_run = group.at_close == AtClose::finish ? kAlwaysOpen : group.whole_shifts;
      hours = hours_worked(periods_of(may_run), hours, paces_at_closing(group, runs_on(id)));
    }
    const auto limit_by = [&](const std::vector<CrewId>& crews, auto paces) {
      std::vector<Period> on_shift;
      for (const CrewId crew : crews)
        std::ranges::copy(periods_of(shop_.crews[crew].calendar), std::back_inserter(on_shift));
      on_shift = joined(std::move(on_shift));
      // People who are there whenever it is open set no limit. A cycle that runs on after closing needs nobody.
      if (crews.empty() || covers(on_shift, periods_of(group.calendar))) return;
      std::vector<Period> worked = hours_worked(hours, on_shift, paces());
      if (worked == hours) return;
      hours = std::move(worked);
      std::ranges::copy_if(crews, std::back_inserter(limiting_crews_[id]),
                           [&](CrewId crew) { return !contains(limiting_crews_[id], crew); });
    };
    limit_by(group.crew, [&] { return paces_of_loading(shop_, group, runs_on(id)); });
    // Where the same people set and load, the lot that they have loaded last is already set up.
    if (group.setup_crew != group.crew || limiting_crews_[id].empty())
      limit_by(group.setup_crew, [&] { return paces_of_changeovers(run, id, runs_on(id)); });
    if (hours == periods_of(group.calendar)) continue;
    // Work that is laid past the span must still find hours.
    hours.push_back({span.to, kNever});
    estimates_.try_emplace(id, shop_.clock, std::vector<Shift>(), std::set<LocalDate>(), std::move(hours));
  }
}

}  // namespace shoptwin
