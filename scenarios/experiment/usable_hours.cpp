#include "scenarios/experiment/usable_hours.hpp"

#include <algorithm>
#include <ranges>

#include "scenarios/experiment/figures.hpp"
#include "scenarios/experiment/planned_runs.hpp"
#include "scenarios/experiment/pool_hours.hpp"
#include "scenarios/experiment/running_on.hpp"

namespace shoptwin {
namespace {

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
bool is_attended(const PlannedRun& lot_run) {
  return lot_run.sheet->group->attended && lot_run.sheet->staffing.crew != nullptr;
}

/// After closing, only the cycle that has begun runs on.
WorkByPace paces_at_closing(const PlannedRuns& runs) {
  return work_by_pace(runs, Pace::stops_at_once(), [&](const PlannedRun& lot_run) {
    const int faces = lot_run.sheet->faces;
    return is_attended(lot_run)
               ? Pace::stops_at_once()
               : Pace::of(faces * lot_run.mean.total_s() / lot_run.loads, 0, faces * lot_run.cycle_s());
  });
}

bool has_tool_set(const SetupSheet& sheet) {
  const auto is_cut = [](const SetupStep& step) { return step.kind == StepKind::cut; };
  auto cuts = sheet.piece_steps | std::views::filter(is_cut);
  return std::ranges::adjacent_find(cuts, {}, &SetupStep::key) != cuts.end();
}

/// The pace of the tool that stops the machine soonest when nobody replaces it or its sisters, in seconds of the lot's
/// run. Those are infinite if no tool does.
std::pair<double, double> life_and_sisters_s(const Shop& shop, const PlannedRun& lot_run) {
  std::pair<double, double> soonest{HUGE_VAL, 0};
  // A tool of a set cuts for only a part of the cycle, and lasts longer by that. Any other is taken to cut throughout.
  const bool takes_turns = has_tool_set(*lot_run.sheet);
  for (const auto& [tool, wear_s] : lot_run.wear_s()) {
    const double life_s =
        seconds(shop.tools[tool].life.value_or(kNever)) * (takes_turns ? lot_run.mean.work_s / wear_s : 1);
    const int copies = lot_run.copies_of(tool);
    if (copies * life_s < soonest.first + soonest.second) soonest = {life_s, (copies - 1) * life_s};
  }
  return soonest;
}

/// Without its crew, a machine runs until a load is to be loaded or a tool to be replaced.
WorkByPace paces_of_loading(const Shop& shop, const MachineGroup& group, const PlannedRuns& runs) {
  const bool is_loaded = is_attended(group) || !group.load_time.always_zero();
  return work_by_pace(runs, is_loaded ? Pace::stops_at_once() : Pace::never_stops(), [&](const PlannedRun& lot_run) {
    if (is_attended(lot_run)) return Pace::stops_at_once();
    const auto [life_s, sisters_s] = life_and_sisters_s(shop, lot_run);
    if (!lot_run.sheet->has_loading())
      return std::isinf(life_s) ? Pace::never_stops() : Pace::of(life_s, sisters_s, life_s + sisters_s);
    // Pallets can be loaded ahead only if that is quicker than cutting them.
    const bool loads_ahead =
        lot_run.cycle_s() > lot_run.sheet->pieces_per_load * seconds(lot_run.sheet->piece_steps.front().mean);
    const double ahead_s = loads_ahead ? (std::min(lot_run.sheet->pallets, lot_run.loads) - 1) * lot_run.cycle_s() : 0;
    const double alone_s = std::max(lot_run.cycle_s() + ahead_s, seconds(lot_run.sheet->lot_work));
    return Pace::of(lot_run.mean.total_s() / lot_run.loads, ahead_s, std::min(alone_s, life_s + sisters_s));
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
    const MachineGroup& group = run.shop().machines[id];
    const bool needs_setter =
        lot_run.mean.changeover_s + lot_run.mean.station_changeover_s > 0 || !group.changeovers.empty();
    if (!needs_setter) return Pace::never_stops();
    // A pool still cuts the pallets that are loaded when its station has to stop, unless some must be proved out.
    const double run_s = lots_in_a_row * lot_run.mean.total_s();
    const double ahead_s = group.pool > 1 && lot_run.sheet->prove_out == nullptr
                               ? (group.pool - 1) * lot_run.sheet->faces * lot_run.cycle_s()
                               : 0;
    return Pace::of(run_s, ahead_s, lots_in_a_row * lot_run.mean.work_s + ahead_s);
  });
}

/// Well past every instant on which hours may be laid.
Period span_to_estimate(const Run& run) {
  Instant latest{};
  for (const auto& [number, outcome] : run.results.outcomes) latest = std::max(latest, outcome.end);
  for (const Order& order : run.shop().orders) latest = std::max(latest, order.due != kNever ? order.due : kNoTime);
  return {kNoTime, std::min(latest + kLeapYear, kLongestRun)};
}

/// The people that a run needs.
struct Hands {
  std::vector<CrewId> crew;
  std::vector<CrewId> setup_crew;
  int people = 1;

  auto operator<=>(const Hands&) const = default;
};

/// A group without work has one entry, with its own crews.
std::map<Hands, PlannedRuns> runs_by_hands(const MachineGroup& group, const PlannedRuns& runs) {
  const auto list = [](const std::vector<CrewId>* crews) { return crews != nullptr ? *crews : std::vector<CrewId>(); };
  std::map<Hands, PlannedRuns> by_hands;
  for (const PlannedRun& lot_run : runs) {
    const Staffing& staffing = lot_run.sheet->staffing;
    by_hands[{list(staffing.crew), list(staffing.setup_crew), staffing.people}].push_back(lot_run);
  }
  if (by_hands.empty()) by_hands[{group.crew, group.setup_crew}];
  return by_hands;
}

bool names_any_crew(const Shop& shop) {
  return std::ranges::any_of(shop.parts,
                             [](const Part& part) { return std::ranges::any_of(part.operations, has_skills); });
}

/// Works out the hours of one group after another.
class HoursEstimator {
 public:
  HoursEstimator(const Run& run, const Demands& demands, Period span)
      : run_(run), shop_(run.shop()), demands_(demands), span_(span) {}

  /// It adds the crews that set a limit to `limiting`.
  std::vector<Period> hours_of(GroupId id, std::vector<CrewId>& limiting) {
    if (runs_.empty()) runs_ = planned_runs(shop_, demands_.schedule());
    const MachineGroup& group = shop_.machines[id];
    std::vector<Period> hours = periods_of(group.calendar);
    if (group.at_close != AtClose::pause) {
      const CalendarId may_run = group.at_close == AtClose::finish ? kAlwaysOpen : group.whole_shifts;
      hours = hours_worked(periods_of(may_run), hours, paces_at_closing(runs_[id]));
    }
    std::vector<WorkInHours> kinds;
    for (const auto& [hands, runs] : runs_by_hands(group, runs_[id])) {
      WorkInHours& kind = kinds.emplace_back(WorkInHours{hours_with(hands, id, runs, hours, limiting)});
      for (const PlannedRun& lot_run : runs) kind.work_s += lot_run.count * lot_run.mean.total_s();
    }
    return hours_shared(kinds);
  }

  const std::vector<Period>& periods_of(CalendarId id) {
    const auto [entry, is_new] = periods_.try_emplace(id);
    if (is_new) entry->second = shop_.calendars[id].open_within(span_);
    return entry->second;
  }

 private:
  /// When at least so many people of these crews are on shift.
  std::vector<Period> on_shift(const std::vector<CrewId>& crews, int people) {
    std::map<Instant, int> coming;
    for (const CrewId id : crews) {
      const Crew& crew = shop_.crews[id];
      for (const Period& shift : periods_of(crew.calendar)) {
        for (const auto& [span, count] : crew.absences.counts_within(shift, crew.count)) {
          coming[span.from] += count;
          coming[span.to] -= count;
        }
      }
    }
    std::vector<Period> periods;
    int present = 0;
    for (const auto& [at, more] : coming) {
      const bool were_enough = present >= people;
      present += more;
      if (!were_enough && present >= people) periods.push_back({at, at});
      if (were_enough) periods.back().to = at;
    }
    return periods;
  }

  /// What is left of the hours if the group has only these runs to do.
  std::vector<Period> hours_with(const Hands& hands, GroupId id, const PlannedRuns& runs, std::vector<Period> hours,
                                 std::vector<CrewId>& limiting) {
    const MachineGroup& group = shop_.machines[id];
    bool is_limited = false;
    const auto limit_by = [&](const std::vector<CrewId>& crews, int people, auto paces) {
      const std::vector<Period> tended = on_shift(crews, people);
      // People who are there whenever it is open set no limit. A cycle that runs on after closing needs nobody.
      if (crews.empty() || covers(tended, periods_of(group.calendar))) return;
      std::vector<Period> worked = hours_worked(hours, tended, paces());
      if (worked == hours) return;
      hours = std::move(worked);
      is_limited = true;
      std::ranges::copy_if(crews, std::back_inserter(limiting), [&](CrewId crew) { return !contains(limiting, crew); });
    };
    if (group.pool == 0) {
      limit_by(hands.crew, hands.people, [&] { return paces_of_loading(shop_, group, runs); });
    } else {
      Pace pace = pace_of_pool(run_, id, runs, demands_.savings().setups_that_fit(id));
      if (group.attended) pace.most = kNoTime;
      limit_by(hands.crew, hands.people, [&] { return WorkByPace{{pace, 1}}; });
      // A station that is slower than its spindle sets a limit even where people never do.
      if (!is_limited && pace.supply < 1) hours = hours_worked(hours, hours, {{pace, 1}});
    }
    // Where the same people set and load, the lot that they have loaded last is already set up.
    if (hands.setup_crew != hands.crew || !is_limited)
      limit_by(hands.setup_crew, 1, [&] { return paces_of_changeovers(run_, id, runs); });
    return hours;
  }

  const Run& run_;
  const Shop& shop_;
  const Demands& demands_;
  Period span_;
  // Most shops need neither the runs nor the periods of most calendars, so both are worked out when first asked for.
  Table<GroupId, PlannedRuns> runs_;
  std::map<CalendarId, std::vector<Period>> periods_;
};

}  // namespace

UsableHours::UsableHours(const Run& run, const Demands& demands)
    : shop_(run.shop()), limiting_crews_(shop_.machines.size()) {
  const Period span = span_to_estimate(run);
  HoursEstimator estimator(run, demands, span);
  const bool has_any_skill = names_any_crew(shop_);
  for (const GroupId id : shop_.machines.ids()) {
    const MachineGroup& group = shop_.machines[id];
    const bool may_need_people = has_any_skill || !group.crew.empty() || !group.setup_crew.empty();
    if (group.unlimited || (group.at_close == AtClose::pause && group.pool == 0 && !may_need_people)) continue;
    std::vector<Period> hours = estimator.hours_of(id, limiting_crews_[id]);
    if (hours == estimator.periods_of(group.calendar)) continue;
    // Work that is laid past the span must still find hours.
    hours.push_back({span.to, kNever});
    estimates_.try_emplace(id, shop_.clock, std::vector<Shift>(), std::set<LocalDate>(), std::move(hours));
  }
}

}  // namespace shoptwin
