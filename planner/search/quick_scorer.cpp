#include "planner/search/quick_scorer.hpp"

#include <algorithm>

namespace shoptwin {

QuickScorer::QuickScorer(const SearchSpace& space)
    : space_(space),
      breaks_(space),
      offsets_(1, 0),
      memos_(space.units.size()),
      tool_match_(space.tools.size()),
      tool_exit_(space.tools.size()) {
  for (const Unit& unit : space.units) {
    std::vector<Block>& blocks = blocks_.emplace_back();
    int choice = 0;
    for (int s = 0; s < count_of(unit.stations); ++s) {
      const int machine = space.stations[unit.stations[s]].machine;
      if (blocks.empty() || blocks.back().machine != machine) {
        const auto here = [&](const Choice& other) { return other.station == unit.stations[s]; };
        blocks.push_back({machine, choice, s, 0, static_cast<int>(std::ranges::count_if(unit.choices, here))});
      }
      ++blocks.back().stations;
      choice += blocks.back().tools;
    }
    offsets_.push_back(offsets_.back() + unit.choices.size());
  }
  accepted_.resize(offsets_.back());
  trial_.resize(offsets_.back());
}

std::uint64_t QuickScorer::rules_at(int position, int unit) const {
  std::uint64_t barred = 0;
  for (const int station : space_.units[unit].stations) {
    barred = barred * 3 + (breaks_.penalty(position, space_.stations[station]) > 0 ? 1 : 0);
  }
  return barred;
}

Score QuickScorer::score(const Sequence& sequence) {
  const bool ruled = space_.has_rules();
  breaks_.read(sequence);
  changed_.clear();
  work_ += 20 + count_of(sequence) * (ruled ? 4 : 1);
  Score total = 0;
  int previous = -1;
  bool settled = true;
  for (int i = 0; i < count_of(sequence); ++i) {
    const int unit = sequence[i];
    const Memo& memo = memos_[unit];
    const std::uint64_t rules = ruled ? rules_at(i, unit) : 0;
    if (settled && memo.previous == previous && memo.rules == rules) {
      total += memo.gain;
    } else {
      const Score* before = previous < 0 ? nullptr : &(settled ? accepted_ : trial_)[offsets_[previous]];
      Score* costs = &trial_[offsets_[unit]];
      const Score gain = step(i, previous, before, unit, costs);
      total += gain;
      changed_.push_back({unit, {previous, rules, gain}});
      settled = memo.previous != -2 &&
                std::equal(costs, costs + space_.units[unit].choices.size(), &accepted_[offsets_[unit]]);
    }
    previous = unit;
  }
  return total;
}

void QuickScorer::accept() {
  for (const auto& [unit, memo] : changed_) {
    // An alternative that has left the sequence would otherwise keep a memo from another context.
    if (const int group = space_.units[unit].one_of; group >= 0) {
      for (const int other : space_.one_of[group]) memos_[other] = {};
    }
    memos_[unit] = memo;
    std::copy_n(&trial_[offsets_[unit]], space_.units[unit].choices.size(), &accepted_[offsets_[unit]]);
  }
  changed_.clear();
}

Score QuickScorer::step(int position, int previous, const Score* before, int unit, Score* costs) {
  const auto& choices = space_.units[unit].choices;
  const Score arrival = previous < 0 ? 0 : space_.tool_change_across + space_.machine_change;
  const Block* from = previous < 0 ? nullptr : blocks_[previous].data();
  const Block* const end = previous < 0 ? nullptr : from + blocks_[previous].size();
  for (const Block& to : blocks_[unit]) {
    while (from != end && from->machine < to.machine) ++from;
    if (from != end && from->machine == to.machine) {
      join(position, previous, before + from->first_choice, *from, unit, to, costs + to.first_choice);
      continue;
    }
    for (int s = 0, c = to.first_choice; s < to.stations; ++s, c += to.tools) {
      const Station& station = space_.stations[choices[c].station];
      std::fill_n(costs + c, to.tools, arrival + station.opening + breaks_.penalty(position, station));
    }
  }
  Score least = kUnreachable;
  for (std::size_t c = 0; c < choices.size(); ++c) {
    costs[c] += choices[c].cost;
    least = std::min(least, costs[c]);
  }
  for (std::size_t c = 0; c < choices.size(); ++c) costs[c] -= least;
  work_ += 10 + 2 * count_of(choices);
  return least;
}

void QuickScorer::join(int position, int previous, const Score* before, const Block& from, int unit, const Block& to,
                       Score* costs) {
  const Unit& unit_before = space_.units[previous];
  const Choice* const last = &unit_before.choices[from.first_choice];
  const Choice* const next = &space_.units[unit].choices[to.first_choice];
  const Score on_machine = *std::min_element(before, before + static_cast<std::ptrdiff_t>(from.stations) * from.tools);
  const Score any_tool = std::min(on_machine, space_.machine_change) + space_.tool_change_across;
  for (int t = 0; t < to.tools; ++t) {
    int match = from.tools - 1;
    while (match >= 0 && unit_before.ends_with(last[match]) != next[t].tool) --match;
    Score exit = any_tool;
    for (int s = 0; match >= 0 && s < from.stations; ++s) exit = std::min(exit, before[s * from.tools + match]);
    tool_match_[t] = match;
    tool_exit_[t] = exit;
  }
  const bool free_change = goes_by_seconds(space_.objective) && (last->tool == 0 || next->tool == 0);
  const int* const stations_before = &unit_before.stations[from.first_station];
  for (int s = 0, p = 0; s < to.stations; ++s, costs += to.tools) {
    const int number = space_.units[unit].stations[to.first_station + s];
    const Station& station = space_.stations[number];
    const Score opening = station.opening + breaks_.penalty(position, station);
    while (p < from.stations && stations_before[p] < number) ++p;
    if (p == from.stations || stations_before[p] != number) {
      for (int t = 0; t < to.tools; ++t) costs[t] = opening + tool_exit_[t];
      continue;
    }
    const Score* const here = before + static_cast<std::ptrdiff_t>(p) * from.tools;
    const Score changed = *std::min_element(here, here + from.tools) + (free_change ? 0 : station.tool_change);
    for (int t = 0; t < to.tools; ++t) {
      costs[t] = std::min({opening + tool_exit_[t], changed, tool_match_[t] < 0 ? kUnreachable : here[tool_match_[t]]});
    }
  }
}

}  // namespace shoptwin
