#include "scenarios/experiment/figures.hpp"

#include <algorithm>

namespace shoptwin {
namespace {

double seconds_or_none(Instant instant) { return instant == kNever ? kNoValue : seconds(instant); }

template <std::int64_t Outcome::*kCount>
double count(const Outcome& outcome) {
  return static_cast<double>(outcome.*kCount);
}

constexpr std::array<Figure, 9> kFigures{{
    {"window_s", "Window", Measure::duration, Gaps::spoil, [](const Outcome& o) { return seconds(o.window); }},
    {"makespan_s", "Makespan", Measure::duration, Gaps::spoil,
     [](const Outcome& o) { return seconds_or_none(o.makespan); }},
    {"setups", "Setups", Measure::count, Gaps::spoil, count<&Outcome::setups>},
    {"orders_done", "Orders done", Measure::count, Gaps::spoil, count<&Outcome::orders_done>},
    {"orders_open", "Orders open", Measure::count, Gaps::spoil, count<&Outcome::orders_open>},
    {"orders_late", "Orders late", Measure::count, Gaps::spoil, count<&Outcome::orders_late>},
    {"tardiness_s", "Tardiness", Measure::duration, Gaps::spoil, [](const Outcome& o) { return o.tardiness_s; }},
    {"mean_flow_s", "Mean flow time", Measure::duration, Gaps::are_skipped,
     [](const Outcome& o) { return o.orders_done == 0 ? kNoValue : o.flow_s / static_cast<double>(o.orders_done); }},
    {"cost", "Cost", Measure::money, Gaps::spoil, [](const Outcome& o) { return o.cost; }},
}};

}  // namespace

std::span<const Figure> shop_figures() { return kFigures; }

const Figure& figure(std::string_view key) {
  return kFigures.at(std::ranges::find(kFigures, key, &Figure::key) - kFigures.begin());
}

const Figure& figure(ShopObjective objective) {
  constexpr std::array<std::string_view, 5> kKeys{"makespan_s", "tardiness_s", "mean_flow_s", "cost", "orders_late"};
  return figure(kKeys[static_cast<std::size_t>(objective)]);
}

bool share_draws(const Run& a, const Run& b) {
  return a.scenario().seed == b.scenario().seed || !a.scenario().has_chance || !b.scenario().has_chance;
}

Estimate difference(const Run& run, const Run& base, const Figure& figure) {
  return difference(run, base, figure.of, figure.gaps);
}

Estimate difference(const Run& run, const Run& base, const std::function<double(const Outcome&)>& of, Gaps gaps) {
  return difference(run, of, base, of, gaps);
}

Estimate difference(const Run& run, const std::function<double(const Outcome&)>& of_run, const Run& base,
                    const std::function<double(const Outcome&)>& of_base, Gaps gaps) {
  if (!run.has_results() || !base.has_results()) return {};
  // Without chance, one replication stands for them all.
  const auto outcome = [](const Run& one, int number) -> const Outcome* {
    const auto found = one.scenario().has_chance ? one.results.outcomes.find(number) : one.results.outcomes.begin();
    return found == one.results.outcomes.end() ? nullptr : &found->second;
  };
  std::vector<double> differences;
  for (int number = 1; number <= std::max(run.scenario().replications, base.scenario().replications); ++number) {
    const Outcome* mine = outcome(run, number);
    const Outcome* theirs = outcome(base, number);
    if (mine != nullptr && theirs != nullptr) differences.push_back(of_run(*mine) - of_base(*theirs));
  }
  return estimate(differences, gaps);
}

bool distinguishable(const Run& run, const Run& base, const Estimate& difference) {
  const bool exact = !run.scenario().has_chance && !base.scenario().has_chance;
  return (exact || difference.ci95) && difference.differs_from_zero();
}

double ratio(Duration part, Duration whole) {
  return whole == kNoTime ? kNoValue : static_cast<double>(part.count()) / static_cast<double>(whole.count());
}

double utilization(const Shop& shop, GroupId machine, const Outcome& outcome) {
  const GroupOutcome& group = outcome.machines[machine];
  return shop.machines[machine].unlimited ? kNoValue : ratio(group.busy(), group.available());
}

double utilization(const Shop& shop, FixtureId fixture, const Outcome& outcome) {
  return ratio(outcome.fixtures_held[fixture], outcome.window * shop.fixtures[fixture].count);
}

double utilization(const Shop& /*shop*/, CrewId crew, const Outcome& outcome) {
  return ratio(outcome.crews[crew].working, outcome.crews[crew].on_shift);
}

Estimate fill(const Run& run, GroupId machine) {
  const double room = run.shop().machines[machine].charge.value_or(Charge()).pieces;
  const auto share = [&](const Outcome& outcome) {
    const GroupOutcome& group = outcome.machines[machine];
    return group.charges == 0 ? kNoValue
                              : static_cast<double>(group.charged) / static_cast<double>(group.charges) / room;
  };
  return over_replications(run, share, Gaps::are_skipped);
}

Estimate unmanned_seconds(const Run& run, GroupId machine) {
  return over_replications(run, [&](const Outcome& outcome) {
    const Duration time = outcome.machines[machine].unmanned;
    return time == kNever ? kNoValue : seconds(time);
  });
}

Estimate tool_loads(const Run& run, GroupId machine) {
  return over_replications(run, [&](const Outcome& outcome) {
    return has_cell_figures(outcome) ? static_cast<double>(outcome.machines[machine].tool_loads) : kNoValue;
  });
}

Estimate station_utilization(const Run& run, GroupId machine) {
  return over_replications(
      run, [&](const Outcome& outcome) { return station_utilization(run.shop(), machine, outcome); },
      Gaps::are_skipped);
}

double station_utilization(const Shop& shop, GroupId machine, const Outcome& outcome) {
  const GroupOutcome& group = outcome.machines[machine];
  return shop.machines[machine].pool > 0 ? ratio(group.station_setup + group.station_load, group.available())
                                         : kNoValue;
}

Estimate state_seconds(const Run& run, GroupId machine, std::size_t state) {
  return over_replications(run,
                           [&](const Outcome& outcome) { return seconds(outcome.machines[machine].states[state]); });
}

GroupId bottleneck(const Run& run) {
  GroupId found;
  double busiest = 0;
  for (const GroupId machine : run.shop().machines.ids()) {
    if (const double busy = utilization(run, machine).mean.value_or(0); busy > busiest)
      std::tie(found, busiest) = std::pair(machine, busy);
  }
  return found;
}

Period measured_span(const Run& run) {
  std::vector<double> ends;
  for (const auto& [number, outcome] : run.results.outcomes) ends.push_back(seconds(outcome.end));
  return {run.shop().warmup, std::max(run.shop().warmup, from_seconds(percentile(ends, 0.5)))};
}

std::optional<double> StreamFigures::share() const {
  return on_time + late == 0 ? std::nullopt
                             : std::optional(static_cast<double>(on_time) / static_cast<double>(on_time + late));
}

StreamFigures stream_figures(const Run& run, std::size_t stream) {
  StreamFigures sum;
  for (const auto& [number, outcome] : run.results.outcomes) {
    // Runs stored in database format 1 have no such counts.
    if (outcome.streams.empty()) continue;
    sum.on_time += outcome.streams[stream].on_time;
    sum.late += outcome.streams[stream].late;
  }
  return sum;
}

int misses_allowed(const Scenario& scenario) {
  return static_cast<int>((1 - scenario.checks.on_time + kShareSlack) * scenario.replications);
}

bool falls_short(const Run& run, std::optional<double> share_on_time) {
  return share_on_time && *share_on_time < run.scenario().checks.on_time - kShareSlack;
}

Lateness weighted_lateness(const Shop& shop, const Outcome& outcome) {
  Lateness sum{static_cast<double>(outcome.orders_late), outcome.tardiness_s};
  for (const OrderId id : shop.orders.ids()) {
    const Order& order = shop.orders[id];
    const OrderOutcome& result = outcome.orders[id];
    if (order.weight == 1 || order.due == kNever || !outcome.counts(id, shop.warmup)) continue;
    const Duration late_by = tardiness(order, result, outcome.end);
    // The outcome has counted it once.
    if (late_by > kNoTime || (result.completion != kNever && result.good == 0)) sum.orders += order.weight - 1;
    sum.tardiness_s += (order.weight - 1) * seconds(late_by);
  }
  return sum;
}

OrderFigures order_figures(const Run& run, OrderId order) {
  const Order& terms = run.shop().orders[order];
  OrderFigures figures;
  // The replications lie far apart in memory, so each is visited only once.
  std::vector<std::pair<OrderOutcome, Instant>> outcomes;
  outcomes.reserve(run.results.outcomes.size());
  for (const auto& [number, outcome] : run.results.outcomes) outcomes.emplace_back(outcome.orders[order], outcome.end);
  std::vector<double> values(outcomes.size());
  const auto each = [&](auto value) {
    std::ranges::transform(outcomes, values.begin(), [&](const auto& one) { return value(one.first, one.second); });
    return estimate(values, Gaps::spoil);
  };
  std::vector<double> completions;
  figures.completion_s = each([&](const OrderOutcome& one, Instant) {
    completions.push_back(static_cast<double>(one.completion.count()));
    return seconds_or_none(one.completion);
  });
  figures.tardiness_s = each([&](const OrderOutcome& one, Instant end) { return seconds(tardiness(terms, one, end)); });
  figures.good = each([](const OrderOutcome& one, Instant) { return one.good; });
  figures.scrapped = each([&](const OrderOutcome& one, Instant) {
    if (one.scrapped > 0 && !terms.remake) ++figures.times_short;
    return one.scrapped;
  });
  figures.on_time = each([&](const OrderOutcome& one, Instant end) {
    if (terms.due == kNever || (one.completion == kNever && end < terms.due)) return kNoValue;
    ++(one.on_time(terms.due) ? figures.times_on_time : figures.times_late);
    if (one.completion != kNever && one.good == 0) ++figures.times_all_scrapped;
    return one.on_time(terms.due) ? 1.0 : 0.0;
  });
  if (figures.on_time.mean)
    figures.on_time.mean = static_cast<double>(figures.times_on_time) / run.results.replications();
  const auto at = [&](double share) { return Instant(static_cast<std::int64_t>(percentile(completions, share))); };
  figures.earliest = Instant(static_cast<std::int64_t>(std::ranges::min(completions)));
  figures.median = at(0.5);
  figures.ninetieth = at(0.9);
  figures.latest = Instant(static_cast<std::int64_t>(std::ranges::max(completions)));
  return figures;
}

}  // namespace shoptwin
