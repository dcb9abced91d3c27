#include "scenarios/decide/harm.hpp"

#include <algorithm>

#include "planner/core/sorting.hpp"
#include "scenarios/experiment/whole_run.hpp"

namespace shoptwin {
namespace {

/// An order for which the calendars leave no hours is done later than any other.
double done_seconds(const Outcome& outcome, OrderId order) {
  return seconds(std::min(outcome.orders[order].completion, kLongestRun));
}

}  // namespace

Standing::Standing(const Run& before) {
  for (const OrderId id : before.shop().orders.ids()) {
    is_at_risk.add(falls_short(before, order_figures(before, id).on_time.mean) ? 1 : 0);
    done_s.add(over_replications(before, [&](const Outcome& one) { return done_seconds(one, id); }).mean.value_or(0));
  }
  for (std::size_t stream = 0; stream < before.shop().arrivals.size(); ++stream)
    stream_is_at_risk.push_back(falls_short(before, stream_figures(before, stream).share()) ? 1 : 0);
}

Harm::Harm(const Standing& before, const Scenario& scenario)
    : before_(before),
      scenario_(scenario),
      allowed_(misses_allowed(scenario)),
      misses_(before.done_s.size()),
      sums_s_(before.done_s.size()),
      streams_(before.stream_is_at_risk.size()) {}

void Harm::add(int replication, const Outcome& outcome) {
  ++added_;
  for (const OrderId id : sums_s_.ids()) {
    sums_s_[id] += done_seconds(outcome, id);
    const Instant due = scenario_.shop.orders[id].due;
    if (before_.is_at_risk[id] != 0 || due == kNever || outcome.orders[id].on_time(due)) continue;
    misses_[id].push_back(replication);
    if (count_of(misses_[id]) == allowed_ + 1) ++certain_;
  }
  for (std::size_t stream = 0; stream < streams_.size(); ++stream) {
    streams_[stream].on_time += outcome.streams[stream].on_time;
    streams_[stream].late += outcome.streams[stream].late;
  }
}

std::vector<int> Harm::blamed() const {
  std::vector<int> all;
  for (const std::vector<int>& some : misses_) {
    if (count_of(some) > allowed_) all.insert(all.end(), some.begin(), some.end());
  }
  return all;
}

std::vector<OrderId> Harm::orders() const {
  // A delay of exactly a day must not fail for the dust in a mean.
  constexpr double kDustS = 1e-4;
  std::vector<OrderId> harmed;
  for (const OrderId id : sums_s_.ids()) {
    if (before_.is_at_risk[id] != 0 ? delay_s(id) > seconds(kMostDelay) + kDustS : count_of(misses_[id]) > allowed_)
      harmed.push_back(id);
  }
  return harmed;
}

std::vector<std::size_t> Harm::streams() const {
  std::vector<std::size_t> harmed;
  for (std::size_t stream = 0; stream < streams_.size(); ++stream) {
    if (before_.stream_is_at_risk[stream] == 0 &&
        streams_[stream].share().value_or(1) < scenario_.checks.on_time - kShareSlack)
      harmed.push_back(stream);
  }
  return harmed;
}

std::vector<Endangered> endangered_by(const Study& study) {
  if (!study.promise || study.runs.size() < 2 || !study.promise->books()) return {};
  const Run before = run_until_all_done(study.runs.front());
  const Run after = run_until_all_done(study.runs.back());
  const Standing standing(before);
  Harm harm(standing, after.scenario());
  for (const auto& [number, outcome] : after.results.outcomes) harm.add(number, outcome);
  std::vector<OrderId> orders = harm.orders();
  sort_stably(orders, {}, [&](OrderId id) { return std::pair(standing.is_at_risk[id], -harm.delay_s(id)); });
  std::vector<Endangered> all;
  for (const std::size_t stream : harm.streams()) {
    all.push_back({after.shop().arrivals[stream].pattern.name,
                   nullptr,
                   stream_figures(before, stream).share(),
                   stream_figures(after, stream).share(),
                   {}});
  }
  for (const OrderId id : orders) {
    const Order& order = after.shop().orders[id];
    const OrderFigures figures = order_figures(after, id);
    all.push_back({order.name, &order, order_figures(before, id).on_time.mean, figures.on_time.mean,
                   figures.latest != kNever ? std::optional(harm.delay_s(id)) : std::nullopt});
  }
  return all;
}

}  // namespace shoptwin
