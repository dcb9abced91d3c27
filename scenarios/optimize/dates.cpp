#include "scenarios/optimize/dates.hpp"

#include <algorithm>

#include "sim/estimate/step_dates.hpp"

namespace shoptwin {

Dates starts_in(const Shop& shop, const Schedule& schedule, const Replication& run) {
  Dates starts;
  for (const Route* route : schedule.routes) starts.emplace_back(route->sheets.size(), kNever);
  for (const Visit& visit : run.visits) {
    Instant& start = starts[visit.order.index()][visit.setup];
    start = std::min(start, visit.start);
  }
  for (const OrderId id : shop.orders.ids()) {
    Instant before = std::max(shop.orders[id].release, kNoTime);
    for (int setup = 0; setup < count_of(starts[id.index()]); ++setup) {
      Instant& start = starts[id.index()][setup];
      // What the horizon cut off comes after all that it did not.
      const bool is_cut_off = setup >= shop.orders[id].setups_begun() && run.outcome.orders[id].completion == kNever;
      before = start = start != kNever ? start : is_cut_off ? std::max(before, run.outcome.end) : before;
    }
  }
  return starts;
}

Dates dates_by_rule(const Shop& shop, const Schedule& schedule, const Replication& run) {
  const StepDates rule(shop, schedule);
  Dates dates = starts_in(shop, schedule, run);
  for (const OrderId id : shop.orders.ids()) {
    for (int setup = 0; setup < count_of(dates[id.index()]); ++setup) {
      Instant& date = dates[id.index()][setup];
      date = std::min(rule.due(rule.needed_by(id), *schedule.routes[id], setup, shop.orders[id].lot_size),
                      date + run.outcome.end);
    }
  }
  return dates;
}

Dates spread_like(Dates dates, const Dates& model) {
  std::vector<Instant*> sorted;
  std::vector<Instant> places;
  for (std::vector<Instant>& own : dates) {
    for (Instant& date : own) sorted.push_back(&date);
  }
  for (const std::vector<Instant>& own : model) std::ranges::copy(own, std::back_inserter(places));
  std::ranges::stable_sort(sorted, {}, [](const Instant* date) { return *date; });
  std::ranges::sort(places);
  // Dates that were equal stay so, and others at least a second apart, which is what the overlay can tell.
  Instant was = -kNever;
  Instant is = -kLongestRun / 2;
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    if (std::exchange(was, *sorted[i]) != *sorted[i])
      is = std::max<Instant>(is + std::chrono::seconds(1),
                             std::chrono::floor<std::chrono::seconds>(std::min(places[i], kLongestRun / 2)));
    *sorted[i] = is;
  }
  return dates;
}

}  // namespace shoptwin
