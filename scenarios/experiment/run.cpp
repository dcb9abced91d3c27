#include "scenarios/experiment/run.hpp"

#include <algorithm>

namespace shoptwin {

void Results::add(Results more) {
  outcomes.merge(more.outcomes);
  accounts.resize(std::max(accounts.size(), more.accounts.size()));
  const auto what_for = [](const TimeSpent& spent) { return std::pair(spent.cause, spent.subject); };
  for (const OrderId order : more.accounts.ids()) {
    TimeAccount& sum = accounts[order];
    for (const TimeSpent& spent : more.accounts[order]) {
      const auto place = std::ranges::lower_bound(sum, what_for(spent), {}, what_for);
      if (place != sum.end() && what_for(*place) == what_for(spent)) {
        place->time += spent.time;
      } else {
        sum.insert(place, spent);
      }
    }
  }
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
  timeline_cut = timeline_cut || more.timeline_cut;
}

}  // namespace shoptwin
