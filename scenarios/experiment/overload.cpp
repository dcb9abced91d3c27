#include "scenarios/experiment/overload.hpp"

#include "planner/core/words.hpp"
#include "scenarios/experiment/crew_load.hpp"
#include "scenarios/experiment/figures.hpp"
#include "scenarios/experiment/movable_load.hpp"
#include "scenarios/experiment/planning.hpp"
#include "scenarios/experiment/usable_hours.hpp"

namespace shoptwin {
namespace {

/// An estimate of the hours is not sharp enough to call a load of just over 100% too much.
constexpr double kMostOfEstimatedHours = 1.03;

/// The work, without changeovers, that the arrivals and the orders that can begin before the horizon ask of each group.
struct HorizonLoads {
  MovableLoad::Loads loads;  ///< As one period.
  Table<GroupId, std::set<GroupId>> alternates;
  std::set<GroupId> estimated{};  ///< The groups whose hours are not simply their calendar's.
};

/// The mean of a group's time in the window, as it would be over the whole run.
template <class Time>
double seconds_to_horizon(const Run& run, GroupId id, Time time) {
  const auto of = [&](const Outcome& outcome) { return ratio(time(outcome.machines[id]), outcome.window); };
  return over_replications(run, of, Gaps::are_skipped).mean.value_or(0) * seconds(run.shop().horizon);
}

HorizonLoads loads_to_horizon(const Run& run, const Demands& demands) {
  const Shop& shop = run.shop();
  HorizonLoads all{{}, Table<GroupId, std::set<GroupId>>(shop.machines.size())};
  const UsableHours hours(run, demands);
  for (const GroupId id : shop.machines.ids()) {
    const MachineGroup& group = shop.machines[id];
    double available_s = seconds(hours.of(id).open_time_of_all({kNoTime, shop.horizon}, group.count, group.absences));
    if (hours.is_estimated(id) || group.at_close != AtClose::pause) {
      all.estimated.insert(id);
      available_s = std::max(available_s, seconds_to_horizon(run, id, std::mem_fn(&GroupOutcome::busy)));
    }
    all.loads.push_back({{available_s}});
  }
  MovableLoad movable;
  const auto add = [&](const std::vector<Demand>& some, double times) {
    for (const Demand& demand : some) {
      all.loads[demand.machine][0].required_s += times * demand.work_s;
      movable.add(demand, 0, times * demand.work_s);
      for (const auto& [group, factor] : demand.alternates) all.alternates[demand.machine].insert(group);
    }
  };
  add(demands.of_arrivals(), seconds(shop.horizon));
  for (const OrderId id : shop.orders.ids()) {
    if (shop.orders[id].earliest_start() < shop.horizon) add(demands.of(id), 1);
  }
  // Under chance a load of exactly 100% is too much, and one that an alternate has relieved must not look like it.
  constexpr double kNearlyFull = 0.999;
  movable.share_out(shop, all.loads, kNearlyFull);
  return all;
}

/// Nothing, or how the group is overloaded.
std::string overload_of(const Run& run, GroupId id, const HorizonLoads& all) {
  const Shop& shop = run.shop();
  const Load& load = all.loads[id][0];
  if (shop.machines[id].unlimited || load.available_s == 0 || load.required_s == 0) return "";
  const auto share = [&](GroupId group, auto time) {
    const auto of = [&](const Outcome& outcome) {
      return ratio(time(outcome.machines[group]), outcome.machines[group].available());
    };
    return over_replications(run, of, Gaps::are_skipped).mean.value_or(0);
  };
  const auto is_never_idle = [&](GroupId group) {
    constexpr double kHardlyEver = 0.02;
    return !shop.machines[group].unlimited &&
           share(group, [](const GroupOutcome& one) { return one.in(MachineState::idle); }) < kHardlyEver;
  };
  const auto producing = [](const GroupOutcome& one) { return one.busy() - one.in(MachineState::setup); };
  const bool is_estimated = all.estimated.contains(id);
  const double working =
      is_estimated ? seconds_to_horizon(run, id, producing) / load.available_s : share(id, producing);
  const double work = load.required_s / load.available_s;
  const bool random = run.scenario().has_chance && !shop.arrivals.empty();
  // Under chance a load of exactly 100% is too much.
  const double most = is_estimated ? kMostOfEstimatedHours : random ? 1 - kShareSlack : 1 + kShareSlack;
  if (work > most) {
    const auto station = [](const GroupOutcome& one) { return one.station_setup + one.station_load; };
    const bool is_station_slower = share(id, station) > share(id, std::mem_fn(&GroupOutcome::busy));
    return fmt::format("its load is {:.0f}% of its capacity{}", 100 * work,
                       is_station_slower ? ", which its loading station limits" : "");
  }
  // Changeovers, failures and waits for people are known only from the run itself.
  constexpr double kWithinChance = 0.97;
  if (working < kWithinChance * work && is_never_idle(id) && std::ranges::all_of(all.alternates[id], is_never_idle)) {
    return fmt::format("with changeovers, failures and waits it has the capacity for only {:.0f}% of its load",
                       100 * working / work);
  }
  return "";
}

/// Nothing, or what the crews are asked for as a share of their hours. It is only for overloads that the machines'
/// own warnings can miss.
std::optional<double> overload_of(const Run& run, const CrewLoad& load) {
  if (!load.is_unseen_at_machines || load.on_shift_s <= 0) return std::nullopt;
  const auto utilization = [&](const Outcome& outcome) {
    CrewOutcome all;
    for (const CrewId id : load.crews)
      all = {all.working + outcome.crews[id].working, all.on_shift + outcome.crews[id].on_shift};
    return ratio(all.working, all.on_shift);
  };
  // Scrap, work in progress, and lots that find a machine set up all need less than the estimate. So it counts only if
  // the run bears it out. A team can leave some people over, and so is short of hours well before all are busy.
  constexpr double kHardlyEverFree = 0.95;
  constexpr double kMostlyBusy = 0.5;
  const double busy = over_replications(run, utilization, Gaps::are_skipped).mean.value_or(0);
  const double asked = (load.work_s + (busy > kHardlyEverFree ? load.setting_s : 0)) / load.on_shift_s;
  return asked > kMostOfEstimatedHours && busy > kMostlyBusy ? std::optional(asked) : std::nullopt;
}

/// The alternate that stood idle for longest while lots queued, if that is long: a shift, and a twentieth of the
/// window.
std::optional<IdleAlternate> idlest_alternate(const Run& run) {
  constexpr Duration kShift = std::chrono::hours(8);
  constexpr int kPartsOfWindow = 20;
  const std::vector<IdleAlternate>& all = run.results.idle_alternates;
  if (all.empty()) return std::nullopt;
  const IdleAlternate idlest = std::ranges::max(
      all, {}, [](const IdleAlternate& one) { return std::tuple(one.time, one.planned, one.alternate); });
  const Duration window = run.results.outcomes.begin()->second.window;
  return idlest.time >= std::max(kShift, window / kPartsOfWindow) ? std::optional(idlest) : std::nullopt;
}

}  // namespace

std::vector<Diagnostic> run_warnings(const Run& run) {
  if (!run.has_results()) return {};
  const Scenario& scenario = run.scenario();
  std::vector<Diagnostic> warnings = left_out_findings(scenario);
  const std::string prefix = run.variant.name == kBaseName ? "" : "in " + run.variant.name + ", ";
  const auto warn = [&](const Origin& origin, const std::string& text) {
    warnings.emplace_back(Severity::warning, origin, prefix + text);
  };
  for (Diagnostic& finding : cad_findings(run)) {
    if (leaves_work_out(finding)) warnings.push_back(std::move(finding));
  }
  if (scenario.shop.horizon != kNever) {
    const Demands demands(run);
    const HorizonLoads all = loads_to_horizon(run, demands);
    for (const GroupId id : all.loads.ids()) {
      const std::string how = overload_of(run, id, all);
      if (how.empty()) continue;
      warn(scenario.machine_origins[id],
           fmt::format("{} is overloaded: {}, so its queue only grows and the figures depend on how long the "
                       "simulation runs (the horizon); add capacity or lower the load",
                       scenario.shop.machines[id].name, how));
    }
    for (const CrewLoad& load : crew_loads(scenario.shop, demands.schedule())) {
      const std::optional<double> asked = overload_of(run, load);
      if (!asked) continue;
      std::vector<std::string> names;
      for (const CrewId id : load.crews) names.push_back(scenario.shop.crews[id].name);
      warn(scenario.origin_of({"crews", names.front()}),
           fmt::format("the people of {} are overloaded: their work comes to about {:.0f}% of their hours, so it piles "
                       "up and the figures depend on how long the simulation runs (the horizon); add people or a "
                       "shift, or lower the load",
                       listed(names), 100 * *asked));
    }
  }
  if (scenario.shop.warmup > kNoTime && run.results.outcomes.begin()->second.window == kNoTime) {
    warn(scenario.origin_of({"simulation", "warmup"}),
         "all work is done within the warm-up, so nothing is measured; shorten it");
  }
  if (const auto idle = idlest_alternate(run)) {
    warn(scenario.machine_origins[idle->alternate],
         fmt::format("{} stood idle for {} while lots that it could have done queued for {}; to let lots take other "
                     "machines, set "
                     "simulation.alternates: free",
                     scenario.shop.machines[idle->alternate].name, spoken(idle->time),
                     scenario.shop.machines[idle->planned].name));
  }
  if (run.results.timeline_cut)
    warn({},
         "the stored timeline has reached its limit, so the Gantt chart ends early; the figures still cover the whole "
         "run");
  return warnings;
}

}  // namespace shoptwin
