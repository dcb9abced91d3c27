#include "scenarios/study/study.hpp"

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
  busy_by_day.resize(std::max(busy_by_day.size(), more.busy_by_day.size()));
  for (const GroupId machine : more.busy_by_day.ids()) {
    const std::vector<Duration>& days = more.busy_by_day[machine];
    busy_by_day[machine].resize(std::max(busy_by_day[machine].size(), days.size()));
    for (std::size_t day = 0; day < days.size(); ++day) busy_by_day[machine][day] += days[day];
  }
  if (!more.timeline.empty()) timeline = std::move(more.timeline);
  if (!more.idle_alternates.empty()) idle_alternates = std::move(more.idle_alternates);
  timeline_cut = timeline_cut || more.timeline_cut;
}

}  // namespace shoptwin
