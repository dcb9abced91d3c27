#include "planner/search/walk.hpp"

#include <algorithm>

namespace shoptwin {

void Walk::begin(RandomStream& random) {
  sequence_.clear();
  ready_.clear();
  marks_.clear();
  for (const Unit& unit : space_.units) marks_.push_back(unit.one_of < 0 ? Mark::to_do : Mark::left_out);
  for (const auto& group : space_.one_of) marks_[random.pick(group)] = Mark::to_do;
  waits_for_.assign(marks_.size(), 0);
  wanted_.assign(marks_.size(), 0);
  wanted_count_ = 0;
  for (int u = 0; u < space_.size(); ++u) {
    for (const int first : space_.units[u].earlier) waits_for_[u] += marks_[first] == Mark::to_do ? 1 : 0;
    if (marks_[u] == Mark::to_do && waits_for_[u] == 0) ready_.push_back(u);
  }
}

bool Walk::usable(int station) const {
  if (!space_.stations[station].in_turn) return true;
  const Clamping& clamping = space_.part.clampings[space_.stations[station].clamping];
  return clamping.is_usable([&](OperationId id) { return marks_[id.index()] == Mark::to_do; },
                            [&](OperationId id) { return marks_[id.index()] == Mark::done; });
}

bool Walk::strands_another(int unit) const {
  const auto lost = [&](int station) {
    const Station& at = space_.stations[station];
    return at.in_turn &&
           space_.part.clampings[at.clamping].lost_to([&](OperationId id) { return id == OperationId(unit); });
  };
  for (int u = 0; u < space_.size(); ++u) {
    if (u != unit && marks_[u] == Mark::to_do && std::ranges::all_of(space_.units[u].stations, lost)) return true;
  }
  return false;
}

int Walk::reluctance(int unit) const {
  if (wanted_count_ > 0) return wanted_[unit] != 0 ? 0 : 1;
  const Unit& candidate = space_.units[unit];
  if (std::ranges::none_of(candidate.stations, [&](int station) { return usable(station); })) return 3;
  if (candidate.removes_grip && strands_another(unit)) return 2;
  for (const int bond : candidate.bonds) {
    const auto outside = [&](int first) {
      return marks_[first] == Mark::to_do && !contains(space_.bonds[bond], first);
    };
    for (const int mate : space_.bonds[bond]) {
      if (marks_[mate] == Mark::to_do && std::ranges::any_of(space_.units[mate].earlier, outside)) return 1;
    }
  }
  return 0;
}

const std::vector<int>& Walk::open() {
  if (!space_.has_rules()) return ready_;
  preferred_.clear();
  int least = 4;
  for (const int u : ready_) {
    const int rank = reluctance(u);
    if (rank < least) preferred_.clear();
    least = std::min(least, rank);
    if (rank == least) preferred_.push_back(u);
  }
  return preferred_;
}

void Walk::want(int unit) {
  if (marks_[unit] != Mark::to_do || std::exchange(wanted_[unit], 1) != 0) return;
  ++wanted_count_;
  for (const int first : space_.units[unit].earlier) want(first);
}

void Walk::take(int unit) {
  sequence_.push_back(unit);
  marks_[unit] = Mark::done;
  wanted_count_ -= wanted_[unit];
  ready_.erase(std::ranges::find(ready_, unit));
  for (const int next : space_.units[unit].later) {
    if (--waits_for_[next] == 0 && marks_[next] == Mark::to_do) ready_.push_back(next);
  }
  for (const int bond : space_.units[unit].bonds) {
    for (const int mate : space_.bonds[bond]) want(mate);
  }
}

}  // namespace shoptwin
