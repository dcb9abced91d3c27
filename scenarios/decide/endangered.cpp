#include "scenarios/decide/endangered.hpp"

#include <algorithm>

#include "planner/core/sorting.hpp"
#include "scenarios/decide/harm.hpp"
#include "scenarios/experiment/whole_run.hpp"

namespace shoptwin {
namespace {

/// A promise that was stored without the names had been judged on its own replications, with no regard to noise.
Harmed judged_anew(const Run& before, const Run& after) {
  Standing standing(&before);
  const int replications = after.results.replications();
  standing.extend_to(replications, {});
  const Stakes stakes(standing, replications);
  Harm harm(stakes, replications, Harm::Noise::is_ignored);
  for (const auto& [number, outcome] : after.results.outcomes) harm.add(standing.in(number), Deliveries::of(outcome));
  return harm.harmed();
}

double mean_done_s(const Run& run, OrderId id) {
  return over_replications(run, [&](const Outcome& one) { return done_seconds(one.orders[id]); }).mean.value_or(0);
}

}  // namespace

std::vector<Endangered> endangered_by(const Study& study) {
  if (!study.promise || study.runs.size() < 2 || !study.promise->books()) return {};
  if (study.promise->says_how_it_is_booked() && study.promise->harmed.empty()) return {};
  const Run before = run_until_all_done(study.runs.front());
  const Run after = run_until_all_done(study.runs.back());
  const Harmed harmed =
      study.promise->says_how_it_is_booked() ? study.promise->harmed : judged_anew(study.runs.front(), after);
  std::vector<Endangered> all;
  for (std::size_t stream = 0; stream < before.shop().arrivals.size(); ++stream) {
    const std::string& name = before.shop().arrivals[stream].pattern.name;
    if (contains(harmed.streams, name))
      all.push_back({name, nullptr, stream_figures(before, stream).share(), stream_figures(after, stream).share(), {}});
  }
  std::vector<Endangered> orders;
  for (const OrderId was : before.shop().orders.ids()) {
    const std::string& name = before.shop().orders[was].name;
    if (!contains(harmed.orders, name)) continue;
    // The new order takes its pieces off the forecast, so forecast orders move up or are gone.
    const auto order = std::ranges::find(after.shop().orders, name, &Order::name);
    if (order == after.shop().orders.end()) continue;
    const OrderId is(static_cast<std::size_t>(order - after.shop().orders.begin()));
    const OrderFigures figures = order_figures(after, is);
    orders.push_back(
        {name, &*order, order_figures(before, was).on_time.mean, figures.on_time.mean,
         figures.latest != kNever ? std::optional(mean_done_s(after, is) - mean_done_s(before, was)) : std::nullopt});
  }
  sort_stably(orders, {}, [&](const Endangered& one) {
    return std::pair(falls_short(before, one.on_time_before), -one.delay_s.value_or(HUGE_VAL));
  });
  all.insert(all.end(), orders.begin(), orders.end());
  return all;
}

}  // namespace shoptwin
