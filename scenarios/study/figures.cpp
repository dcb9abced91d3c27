#include "scenarios/study/figures.hpp"

#include <algorithm>

#include "planner/words.hpp"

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
  constexpr std::array<std::string_view, 4> kKeys{"makespan_s", "tardiness_s", "mean_flow_s", "cost"};
  return figure(kKeys[static_cast<std::size_t>(objective)]);
}

bool share_draws(const Run& a, const Run& b) {
  return a.scenario().seed == b.scenario().seed || !a.scenario().has_chance || !b.scenario().has_chance;
}

Estimate difference(const Run& run, const Run& base, const Figure& figure) {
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
    if (mine != nullptr && theirs != nullptr) differences.push_back(figure.of(*mine) - figure.of(*theirs));
  }
  return estimate(differences, figure.gaps);
}

bool distinguishable(const Run& run, const Run& base, const Estimate& difference) {
  const bool exact = !run.scenario().has_chance && !base.scenario().has_chance;
  return (exact || difference.ci95) && difference.differs_from_zero();
}

double ratio(Duration part, Duration whole) {
  return whole == kNoTime ? kNoValue : static_cast<double>(part.count()) / static_cast<double>(whole.count());
}

double utilization(const Shop& shop, MachineId machine, const Outcome& outcome) {
  const GroupOutcome& group = outcome.machines[machine];
  return shop.machines[machine].unlimited ? kNoValue : ratio(group.busy(), group.available());
}

double utilization(const Shop& shop, FixtureId fixture, const Outcome& outcome) {
  return ratio(outcome.fixtures_held[fixture], outcome.window * shop.fixtures[fixture].count);
}

double utilization(const Shop& /*shop*/, CrewId crew, const Outcome& outcome) {
  return ratio(outcome.crews[crew].working, outcome.crews[crew].on_shift);
}

Estimate state_seconds(const Run& run, MachineId machine, std::size_t state) {
  return over_replications(run,
                           [&](const Outcome& outcome) { return seconds(outcome.machines[machine].states[state]); });
}

MachineId bottleneck(const Run& run) {
  MachineId found;
  Duration longest{};
  for (const MachineId machine : run.shop().machines.ids()) {
    Duration total{};
    for (const auto& [number, outcome] : run.results.outcomes) total += outcome.machines[machine].bottleneck;
    if (total > longest) std::tie(found, longest) = std::pair(machine, total);
  }
  return found;
}

Duration tardiness(const Order& order, const OrderOutcome& outcome, Instant end) {
  return std::max(kNoTime, std::min(outcome.completion, end) - order.due);
}

OrderFigures order_figures(const Run& run, OrderId order) {
  const Order& terms = run.shop().orders[order];
  OrderFigures figures;
  const auto each = [&](auto value) {
    return over_replications(run, [&](const Outcome& outcome) { return value(outcome.orders[order], outcome.end); });
  };
  std::vector<double> completions;
  figures.completion_s = each([&](const OrderOutcome& one, Instant) {
    completions.push_back(static_cast<double>(one.completion.count()));
    return seconds_or_none(one.completion);
  });
  figures.tardiness_s = each([&](const OrderOutcome& one, Instant end) { return seconds(tardiness(terms, one, end)); });
  figures.good = each([](const OrderOutcome& one, Instant) { return one.good; });
  figures.scrapped = each([](const OrderOutcome& one, Instant) { return one.scrapped; });
  figures.on_time = each([&](const OrderOutcome& one, Instant end) {
    if (terms.due == kNever || (one.completion == kNever && end < terms.due)) return kNoValue;
    ++(one.completion <= terms.due ? figures.times_on_time : figures.times_late);
    return one.completion <= terms.due ? 1.0 : 0.0;
  });
  if (figures.on_time.mean)
    figures.on_time.mean = static_cast<double>(figures.times_on_time) / run.results.replications();
  const auto at = [&](double share) { return Instant(static_cast<std::int64_t>(percentile(completions, share))); };
  figures.earliest = at(0);
  figures.median = at(0.5);
  figures.ninetieth = at(0.9);
  figures.latest = at(1);
  return figures;
}

TimeAccount mean_account(const Run& run, OrderId order) {
  TimeAccount account = run.results.accounts[order];
  const int replications = run.results.replications();
  for (TimeSpent& spent : account) spent.time = (spent.time + Duration(replications / 2)) / replications;
  std::ranges::stable_sort(account, std::greater(), &TimeSpent::time);
  return account;
}

std::string cause_text(const Shop& shop, const TimeSpent& spent) {
  return fmt::format(fmt::runtime(kind_of(spent.cause).words), subject_name(shop, spent.cause, spent.subject));
}

std::string main_cause(const Run& run, OrderId order) {
  const Order& terms = run.shop().orders[order];
  const Instant begins = std::max(terms.release, kNoTime);
  if (terms.due <= begins)
    return begins == kNoTime ? "a due date at or before the start" : "a due date at or before its release";
  Duration total{};
  Duration work{};
  Duration closed{};
  TimeAccount account = mean_account(run, order);
  std::erase_if(account, [](const TimeSpent& spent) { return spent.cause == Cause::before_start; });
  for (const TimeSpent& spent : account) {
    total += spent.time;
    if (spent.cause == Cause::working) work += spent.time;
    if (spent.cause == Cause::closed) closed += spent.time;
  }
  // Nights and weekends are the largest part of nearly every order, but they only stretch the waits for other things.
  const auto wait = std::ranges::find_if(
      account, [](const TimeSpent& spent) { return spent.cause != Cause::working && spent.cause != Cause::closed; });
  const Duration waits = total - work - closed;
  if (work <= terms.due - begins && waits * 10 > work) {
    return fmt::format("{} ({} of its {})", cause_text(run.shop(), *wait), spoken(wait->time), spoken(total));
  }
  if (work <= terms.due - begins && closed > kNoTime) {
    const TimeSpent& most = *std::ranges::find(account, Cause::closed, &TimeSpent::cause);
    return fmt::format("{} ({} of its {})", cause_text(run.shop(), most), spoken(most.time), spoken(total));
  }
  return fmt::format("its own work ({} of the {} that it has)", spoken(work), spoken(terms.due - begins));
}

}  // namespace shoptwin
