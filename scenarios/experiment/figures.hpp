#pragma once

#include "scenarios/experiment/run.hpp"
#include "scenarios/experiment/shop_objective.hpp"
#include "scenarios/experiment/statistics.hpp"

namespace shoptwin {

/// Shares are typed with a few decimals, so anything closer than this is equal.
inline constexpr double kShareSlack = 1e-9;

enum class Measure { duration, count, money, share };

/// A figure of the whole shop that each replication gives.
struct Figure {
  std::string_view key;  ///< In JSON and in the database.
  std::string_view label;
  Measure measure;
  Gaps gaps;
  double (*of)(const Outcome&);
};

std::span<const Figure> shop_figures();
const Figure& figure(std::string_view key);
const Figure& figure(ShopObjective objective);

/// `value` gives a number for an Outcome.
template <class Value>
Estimate over_replications(const Run& run, Value value, Gaps gaps = Gaps::spoil) {
  std::vector<double> values;
  values.reserve(run.results.outcomes.size());
  for (const auto& [number, outcome] : run.results.outcomes) values.push_back(static_cast<double>(value(outcome)));
  return estimate(values, gaps);
}
inline Estimate estimate(const Run& run, const Figure& figure) {
  return over_replications(run, figure.of, figure.gaps);
}

/// Whether its replications can differ, so that a mean, a median and a single run are not the same.
inline bool has_spread(const Run& run) { return run.scenario().has_chance && run.results.replications() > 1; }
/// The words that mark a mean in a sentence, where there is any spread.
inline const char* on_average(const Run& run) { return has_spread(run) ? " on average" : ""; }

/// Whether the runs' replications can be compared one by one: they have the same seed, or one has no chance.
bool share_draws(const Run& a, const Run& b);
/// `run` less `base`, replication by replication.
Estimate difference(const Run& run, const Run& base, const Figure& figure);
Estimate difference(const Run& run, const Run& base, const std::function<double(const Outcome&)>& of, Gaps gaps);
/// The same for a value that each of the two finds in its own way, as that of a machine with another number.
Estimate difference(const Run& run, const std::function<double(const Outcome&)>& of_run, const Run& base,
                    const std::function<double(const Outcome&)>& of_base, Gaps gaps);
/// The difference is exact, or has an interval that excludes zero.
bool distinguishable(const Run& run, const Run& base, const Estimate& difference);

/// kNoValue where there is nothing to divide by.
double ratio(Duration part, Duration whole);
double utilization(const Shop& shop, GroupId machine, const Outcome& outcome);
double utilization(const Shop& shop, FixtureId fixture, const Outcome& outcome);
double utilization(const Shop& shop, CrewId crew, const Outcome& outcome);
template <class Key>
Estimate utilization(const Run& run, Key id) {
  return over_replications(
      run, [&](const Outcome& outcome) { return utilization(run.shop(), id, outcome); }, Gaps::are_skipped);
}
/// The pieces in a furnace's cycles over those that they could have taken.
Estimate fill(const Run& run, GroupId machine);
Estimate unmanned_seconds(const Run& run, GroupId machine);
/// A group's `tool_loads` in a run that was stored before database format 4.
inline constexpr std::int64_t kNotStored = -1;
/// False for such a run. It has no tool loads, station times, tool uses or unmanned periods, which is not to say that
/// they were zero.
inline bool has_cell_figures(const Outcome& outcome) {
  return outcome.machines.empty() || outcome.machines.front().tool_loads != kNotStored;
}
Estimate tool_loads(const Run& run, GroupId machine);
/// Of a pool's loading stations, as a share of the same time as its spindles' utilization. None for other groups.
Estimate station_utilization(const Run& run, GroupId machine);
double station_utilization(const Shop& shop, GroupId machine, const Outcome& outcome);
/// The mean seconds of a group in one state.
Estimate state_seconds(const Run& run, GroupId machine, std::size_t state);
/// The group with the highest utilization; none if no machine was ever busy.
GroupId bottleneck(const Run& run);
/// What utilization is a share of: the window, which under chance is that of the median replication.
Period measured_span(const Run& run);

struct Lateness {
  double orders = 0;
  double tardiness_s = 0;
};
/// The orders late and the tardiness, with each order counted by its `weight`.
Lateness weighted_lateness(const Shop& shop, const Outcome& outcome);

struct OrderFigures {
  Estimate completion_s;
  Estimate tardiness_s;
  Estimate on_time;
  Estimate good;
  Estimate scrapped;
  int times_on_time = 0;
  int times_late = 0;          ///< With the above, fewer than the replications if it is sometimes open and not yet due.
  int times_all_scrapped = 0;  ///< Among those late.
  int times_short = 0;         ///< Scrap took a piece that is not made again.
  /// Completions, each kNever where the order is then still open.
  Instant earliest{};
  Instant median{};
  Instant ninetieth{};
  Instant latest{};
};
OrderFigures order_figures(const Run& run, OrderId order);
/// How late its median completion is; if it is open then, how late it is at the horizon.
inline Duration median_lateness(const Run& run, const Order& order, const OrderFigures& figures) {
  return tardiness(order, {figures.median}, run.shop().horizon);
}

/// A stream's orders that were done or overdue, over all replications.
struct StreamFigures : StreamOutcome {
  std::optional<double> share() const;  ///< Of those on time.
};
StreamFigures stream_figures(const Run& run, std::size_t stream);

/// In how many of its replications an order may be late and still be safe.
int misses_allowed(const Scenario& scenario);
/// Whether an order's or a stream's share on time is less than the release checks ask.
bool falls_short(const Run& run, std::optional<double> share_on_time);

}  // namespace shoptwin
