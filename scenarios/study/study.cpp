#include "scenarios/study/study.hpp"

#include <algorithm>

namespace shoptwin {

void Results::add(Results more) {
  outcomes.merge(more.outcomes);
  if (accounts.empty()) accounts.swap(more.accounts);
  for (const OrderId order : more.accounts.ids()) {
    for (const TimeSpent& spent : more.accounts[order]) charge(accounts[order], spent.cause, spent.subject, spent.time);
  }
  for (TimeAccount& account : accounts) {
    std::ranges::sort(account, {}, [](const TimeSpent& spent) { return std::pair(spent.cause, spent.subject); });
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
