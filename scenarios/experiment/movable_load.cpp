#include "scenarios/experiment/movable_load.hpp"

#include <algorithm>

namespace shoptwin {

MovableLoad::Groups MovableLoad::groups_of(const Demand& demand) {
  Groups groups{demand.machine};
  for (const auto& [group, factor] : demand.alternates) groups.push_back(group);
  return groups;
}

void MovableLoad::add(const Demand& demand, int period, double seconds) {
  if (demand.alternates.empty() || seconds <= 0) return;
  Heap& heap = heaps_[groups_of(demand)][period];
  heap.seconds.resize(demand.alternates.size() + 1);
  heap.shares.resize(heap.seconds.size());
  heap.shares[0] = 1;
  heap.seconds[0] += seconds;
  for (std::size_t i = 0; i < demand.alternates.size(); ++i)
    heap.seconds[i + 1] += demand.alternates[i].second * seconds;
}

void MovableLoad::fill_to(double level, const Shop& shop, const Groups& groups, int period, Heap& heap, Loads& loads) {
  Load& planned = loads[groups[0]][period];
  for (std::size_t i = 1; i < groups.size() && !shop.machines[groups[0]].unlimited; ++i) {
    Load& other = loads[groups[i]][period];
    double share = std::min(heap.shares[0], (planned.required_s - level * planned.available_s) / heap.seconds[0]);
    if (!shop.machines[groups[i]].unlimited && heap.seconds[i] > 0)
      share = std::min(share, (level * other.available_s - other.required_s) / heap.seconds[i]);
    if (share <= 0) continue;
    heap.shares[0] -= share;
    heap.shares[i] += share;
    planned.required_s -= share * heap.seconds[0];
    other.required_s += share * heap.seconds[i];
  }
}

void MovableLoad::fill_spare_hours(const Shop& shop, Loads& loads, double full) {
  for (auto& [groups, periods] : heaps_) {
    for (auto& [period, heap] : periods) fill_to(full, shop, groups, period, heap, loads);
  }
}

void MovableLoad::share_out(const Shop& shop, Loads& loads, double full) {
  fill_spare_hours(shop, loads, full);
  for (auto& [groups, periods] : heaps_) {
    for (auto& [period, heap] : periods) {
      // Counted in the planned group's seconds, since an alternate may be slower.
      Load all;
      for (std::size_t i = 0; i < groups.size(); ++i) {
        const double worth = heap.seconds[i] > 0 ? heap.seconds[0] / heap.seconds[i] : 0;
        all.required_s += worth * loads[groups[i]][period].required_s;
        all.available_s += worth * loads[groups[i]][period].available_s;
      }
      if (all.available_s > 0 && all.required_s > full * all.available_s)
        fill_to(all.required_s / all.available_s, shop, groups, period, heap, loads);
    }
  }
}

std::vector<std::pair<GroupId, double>> MovableLoad::shares(const Demand& demand, int period) const {
  const auto periods = demand.alternates.empty() ? heaps_.end() : heaps_.find(groups_of(demand));
  if (periods == heaps_.end() || !periods->second.contains(period)) return {{demand.machine, 1}};
  const Heap& heap = periods->second.at(period);
  std::vector<std::pair<GroupId, double>> all{{demand.machine, heap.shares[0]}};
  for (const auto& [group, factor] : demand.alternates) all.emplace_back(group, factor * heap.shares[all.size()]);
  return all;
}

}  // namespace shoptwin
