#include "scenarios/experiment/run.hpp"

#include <algorithm>
#include <functional>

namespace shoptwin {
namespace {

/// By cause and then by subject, which can be -1.
std::int64_t place_of(const TimeSpent& spent) { return (static_cast<std::int64_t>(spent.cause) << 32) + spent.subject; }

void add_to_sorted(TimeAccount& sum, const TimeSpent& spent) {
  // A binary search without branches: this runs for each entry of each order in each replication.
  std::size_t first = 0;
  for (std::size_t count = sum.size(); count > 0; count /= 2)
    first += (place_of(sum[first + count / 2]) < place_of(spent) ? 1 : 0) * (count - count / 2);
  if (first < sum.size() && place_of(sum[first]) == place_of(spent)) {
    sum[first].time += spent.time;
  } else {
    sum.insert(sum.begin() + static_cast<std::ptrdiff_t>(first), spent);
  }
}

}  // namespace

void Results::add(Results more) {
  outcomes.merge(more.outcomes);
  accounts.resize(std::max(accounts.size(), more.accounts.size()));
  for (const OrderId order : more.accounts.ids()) {
    for (const TimeSpent& spent : more.accounts[order]) add_to_sorted(accounts[order], spent);
  }
  order_costs.resize(std::max(order_costs.size(), more.order_costs.size()));
  for (const OrderId order : more.order_costs.ids())
    std::ranges::transform(order_costs[order], more.order_costs[order], order_costs[order].begin(), std::plus());
  by_day.resize(std::max(by_day.size(), more.by_day.size()));
  for (const GroupId machine : more.by_day.ids()) {
    const std::vector<DayTime>& days = more.by_day[machine];
    by_day[machine].resize(std::max(by_day[machine].size(), days.size()));
    for (std::size_t day = 0; day < days.size(); ++day) {
      by_day[machine][day].busy += days[day].busy;
      by_day[machine][day].past_closing += days[day].past_closing;
    }
  }
  if (!more.timeline.empty()) timeline = std::move(more.timeline);
  if (!more.idle_alternates.empty()) idle_alternates = std::move(more.idle_alternates);
  if (!more.charged_lots.empty()) charged_lots = std::move(more.charged_lots);
  if (!more.station_timeline.empty()) station_timeline = std::move(more.station_timeline);
  if (!more.tool_moves.empty()) tool_moves = std::move(more.tool_moves);
  timeline_cut = timeline_cut || more.timeline_cut;
}

}  // namespace shoptwin
