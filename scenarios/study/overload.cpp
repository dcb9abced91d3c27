#include "scenarios/study/overload.hpp"

#include "scenarios/study/demand.hpp"
#include "scenarios/study/figures.hpp"

namespace shoptwin {
namespace {

/// What the arrivals and the orders released before the horizon ask of each group.
Table<GroupId, Demand> loads_to_horizon(const Run& run) {
  const Shop& shop = run.shop();
  const Demands demands(run);
  Table<GroupId, Demand> loads = demands.arrival_rates();
  for (Demand& load : loads)
    load = {{}, load.changeover_s * seconds(shop.horizon), load.work_s * seconds(shop.horizon)};
  for (const OrderId id : shop.orders.ids()) {
    const Order& order = shop.orders[id];
    if (order.release >= shop.horizon) continue;
    for (const Demand& demand : demands.of(id)) {
      loads[demand.machine].changeover_s += demand.changeover_s;
      loads[demand.machine].work_s += demand.work_s;
    }
  }
  return loads;
}

/// Nothing, or how the group is overloaded.
std::string overload_of(const Run& run, GroupId id, const Demand& load) {
  const Shop& shop = run.shop();
  const MachineGroup& group = shop.machines[id];
  const double open_s = seconds(shop.calendars[group.calendar].open_time({kNoTime, shop.horizon})) * group.count;
  if (group.unlimited || open_s == 0 || load.work_s + load.changeover_s == 0) return "";
  const auto share = [&](auto time) {
    const auto of = [&](const Outcome& outcome) {
      return ratio(time(outcome.machines[id]), outcome.machines[id].available());
    };
    return over_replications(run, of, Gaps::are_skipped).mean.value_or(0);
  };
  const double idle = share([](const GroupOutcome& one) { return one.in(MachineState::idle); });
  const double working = share([](const GroupOutcome& one) { return one.busy() - one.in(MachineState::setup); });
  const double work = load.work_s / open_s;
  const bool random = run.scenario().has_chance && !shop.arrivals.empty();
  if (work > (random ? 1 - 1e-9 : 1 + 1e-9)) return fmt::format("its load is {:.0f}% of its capacity", 100 * work);
  // Changeovers, failures and waits for people are known only from the run itself.
  if (idle < 0.02 && working < 0.97 * work) {
    return fmt::format("with changeovers, failures and waits it has the capacity for only {:.0f}% of its load",
                       100 * working / work);
  }
  return "";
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
  if (scenario.shop.horizon != kNever) {
    const Table<GroupId, Demand> loads = loads_to_horizon(run);
    for (const GroupId id : loads.ids()) {
      const std::string how = overload_of(run, id, loads[id]);
      if (how.empty()) continue;
      warn(scenario.machine_origins[id],
           fmt::format("{} is overloaded: {}, so its queue only grows and the means depend on the "
                       "horizon; add capacity or lower the load",
                       scenario.shop.machines[id].name, how));
    }
  }
  if (scenario.shop.warmup > kNoTime && run.results.outcomes.begin()->second.window == kNoTime) {
    warn(scenario.origin_of({"simulation", "warmup"}),
         "all work is done within the warm-up, so nothing is measured; shorten it");
  }
  if (run.results.timeline_cut) warn({}, "the timeline has reached its limit and ends early; every figure is whole");
  return warnings;
}

}  // namespace shoptwin
