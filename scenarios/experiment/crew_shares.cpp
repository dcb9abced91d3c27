#include "scenarios/experiment/crew_shares.hpp"

#include <algorithm>
#include <cmath>

#include "planner/core/sorting.hpp"

namespace shoptwin {
namespace {

/// The seconds that each crew gets if the work fills up the least loaded first, as water would.
std::vector<double> poured_over(const std::vector<CrewId>& crews, double work_s, const Table<CrewId, double>& load_s,
                                const Table<CrewId, double>& capacity_s) {
  std::vector<CrewId> open = crews;
  std::erase_if(open, [&](CrewId crew) { return capacity_s[crew] <= 0; });
  std::vector<double> parts_s(crews.size());
  if (open.empty()) {
    parts_s.front() = work_s;
    return parts_s;
  }
  sort_stably(open, {}, [&](CrewId crew) { return load_s[crew] / capacity_s[crew]; });
  double all_load_s = work_s;
  double all_capacity_s = 0;
  for (const CrewId crew : open) {
    if (all_capacity_s > 0 && load_s[crew] / capacity_s[crew] >= all_load_s / all_capacity_s) break;
    all_load_s += load_s[crew];
    all_capacity_s += capacity_s[crew];
  }
  for (std::size_t place = 0; place < crews.size(); ++place)
    parts_s[place] = std::max(0.0, all_load_s / all_capacity_s * capacity_s[crews[place]] - load_s[crews[place]]);
  return parts_s;
}

}  // namespace

std::map<std::vector<CrewId>, std::vector<double>> crew_shares(const WorkOfCrews& work,
                                                               const Table<CrewId, double>& capacity_s) {
  // Each list in turn takes its work back and pours it anew, until next to nothing moves.
  constexpr int kMostRounds = 1000;
  constexpr double kSettledS = 1e-3;
  // A list without work still needs shares, for the work that is overdue.
  constexpr double kLeastWorkS = 1e-3;
  std::map<std::vector<CrewId>, std::vector<double>> parts;
  Table<CrewId, double> load_s(capacity_s.size());
  double moved_s = HUGE_VAL;
  for (int round = 0; round < kMostRounds && moved_s > kSettledS; ++round) {
    moved_s = 0;
    for (const auto& [crews, work_s] : work) {
      std::vector<double>& before_s = parts.try_emplace(crews, crews.size()).first->second;
      for (std::size_t place = 0; place < crews.size(); ++place) load_s[crews[place]] -= before_s[place];
      const std::vector<double> after_s = poured_over(crews, std::max(work_s, kLeastWorkS), load_s, capacity_s);
      for (std::size_t place = 0; place < crews.size(); ++place) {
        load_s[crews[place]] += after_s[place];
        moved_s += std::abs(after_s[place] - std::exchange(before_s[place], after_s[place]));
      }
    }
  }
  for (auto& [crews, some] : parts) {
    double all_s = 0;
    for (const double part_s : some) all_s += part_s;
    for (double& part : some) part /= all_s;
  }
  return parts;
}

}  // namespace shoptwin
