#include <algorithm>

#include "scenarios/optimize/dates.hpp"
#include "scenarios/optimize/surrogate/aims.hpp"
#include "scenarios/optimize/surrogate/evolution_strategy.hpp"
#include "scenarios/optimize/tuning.hpp"

namespace shoptwin {
namespace {

Duration mean_pace(const Shop& shop, const Replication& run) {
  double sum_s = 0;
  int count = 0;
  for (const Visit& visit : run.visits) {
    if (visit.end == kNever || shop.machines[visit.machine].unlimited) continue;
    // Waits differ too much from rule to rule to be taken at their full length.
    sum_s += std::sqrt(seconds(visit.end - visit.start) * seconds(visit.end - visit.queued));
    ++count;
  }
  return std::max<Duration>(std::chrono::seconds(1), from_seconds(sum_s / std::max(1, count)));
}

Dates blended(Dates one, const Dates& other, double share_of_other) {
  for (std::size_t order = 0; order < one.size(); ++order) {
    for (std::size_t setup = 0; setup < one[order].size(); ++setup)
      one[order][setup] =
          from_seconds(std::lerp(seconds(one[order][setup]), seconds(other[order][setup]), share_of_other));
  }
  return one;
}

}  // namespace

Weights first_weights(const Surrogate& surrogate, const Schedule& schedule, const Replication& run) {
  const Shop& shop = surrogate.problem.shop;
  Weights weights{{}, mean_pace(shop, run)};
  const Dates starts = starts_in(shop, schedule, run);
  Dates by_rule = dates_by_rule(shop, schedule, run);
  for (const OrderId id : schedule.dispatching.dates.ids()) {
    if (!schedule.dispatching.dates[id].empty()) by_rule[id.index()] = schedule.dispatching.dates[id];
  }
  Aims aims(surrogate.problem, weights.pace, weights.fine);
  SurrogateRun surrogate_run(surrogate);
  Decisions decisions{Table<OrderId, int>(shop.orders.size()), std::vector<int>(surrogate.choices), {}};
  Dates best;
  double least = HUGE_VAL;
  for (const double share_of_rule : {0.0, 0.5, 1.0}) {
    Dates dates = blended(starts, by_rule, share_of_rule);
    decisions.date.clear();
    for (const std::vector<Instant>& own : dates) std::ranges::copy(own, std::back_inserter(decisions.date));
    double total = 0;
    for (std::uint32_t seed = 0; seed < tuning::kSurrogateRunsOfFirstDates; ++seed) {
      surrogate_run.play(decisions, static_cast<std::uint32_t>(subkey(0, seed)));
      if (best.empty() && seed == 0) aims.follow(surrogate_run);
      total += aims.total(surrogate_run);
    }
    if (total < least) std::tie(best, least) = std::pair(std::move(dates), total);
  }
  for (const OrderId id : shop.orders.ids()) {
    OrderWeights& own = weights.orders.emplace_back(OrderWeights{{{schedule.routes[id]->plan}}, {}});
    for (const Instant date : best[id.index()]) own.dates_s.push_back(seconds(date));
  }
  return weights;
}

}  // namespace shoptwin
