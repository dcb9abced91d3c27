#include "planner/search/bounds.hpp"

#include <algorithm>
#include <boost/dynamic_bitset.hpp>
#include <map>
#include <numeric>
#include <set>

#include "planner/core/sorting.hpp"

namespace shoptwin {
namespace {

using Bits = boost::dynamic_bitset<>;

/// Greedily picks compulsory operations whose marks do not overlap, those with the fewest marks first.
template <class Mark>
std::vector<int> disjoint_units(const SearchSpace& space, Mark mark) {
  std::vector<std::pair<std::set<std::size_t>, int>> marked;
  for (int u = 0; u < space.size(); ++u) {
    if (space.units[u].one_of >= 0) continue;
    auto& marks = marked.emplace_back(std::set<std::size_t>(), u).first;
    for (const Choice& choice : space.units[u].choices) marks.insert(mark(choice));
  }
  sort_stably(marked, {}, [](const auto& entry) { return entry.first.size(); });
  std::set<std::size_t> taken;
  std::vector<int> units;
  for (const auto& [marks, u] : marked) {
    if (std::ranges::any_of(marks, [&](std::size_t one) { return taken.contains(one); })) continue;
    taken.insert(marks.begin(), marks.end());
    units.push_back(u);
  }
  return units;
}

/// The least that the tools which no plan can do without add up to, if each counts once at its `value` on a station.
template <class Value>
Score least_for_tools(const SearchSpace& space, Value value) {
  const auto least = [&](const Unit& unit, auto tool_of) {
    Score lowest = unit.choices.empty() ? 0 : kUnreachable;
    for (const Choice& choice : unit.choices)
      lowest = std::min<Score>(lowest, value(space.stations[choice.station], tool_of(choice)));
    return lowest;
  };
  std::map<int, Score> in_sets;
  for (const Unit& unit : space.units) {
    if (unit.one_of >= 0) continue;
    for (const int tool : unit.tool_set)
      in_sets[tool] = std::max(in_sets[tool], least(unit, [&](const Choice& /*choice*/) { return tool; }));
  }
  Score total = 0;
  for (const auto& [tool, one] : in_sets) total += one;
  const auto tool_of = [](const Choice& choice) { return choice.tool; };
  for (const int u : disjoint_units(space, tool_of)) {
    const auto is_counted = [&](const Choice& choice) { return in_sets.contains(choice.tool); };
    if (std::ranges::none_of(space.units[u].choices, is_counted)) total += least(space.units[u], tool_of);
  }
  return total;
}

/// The pockets that those tools take, over the largest magazine.
int setups_for_tools(const SearchSpace& space) {
  int largest = 0;
  for (const Station& station : space.stations) {
    if (station.magazine == 0) return 1;
    largest = std::max(largest, station.magazine);
  }
  const Score pockets =
      least_for_tools(space, [&](const Station& at, int tool) { return space.tool_on(at, tool).pockets; });
  return static_cast<int>((pockets + largest - 1) / std::max(largest, 1));
}

/// Greedily picks skills of compulsory operations, of which no two can share a setup.
int setups_for_skills(const SearchSpace& space) {
  std::vector<int> apart;
  for (const Unit& unit : space.units) {
    if (unit.skill == 0 || unit.one_of >= 0) continue;
    if (std::ranges::all_of(apart, [&](int other) { return contains(space.skills_against(unit.skill), other); }))
      apart.push_back(unit.skill);
  }
  return count_of(apart);
}

/// A `tool_set` leads from its first tool to its last by changes that its own cost includes. So for the changes between
/// operations, those two count as one tool. This gives each tool the number of one that stands for all such.
std::vector<int> tools_joined_by_sets(const SearchSpace& space) {
  std::vector<int> joined(space.tools.size());
  std::iota(joined.begin(), joined.end(), 0);
  for (const Unit& unit : space.units) {
    if (!unit.tool_set.empty())
      std::ranges::replace(joined, int{joined[unit.last_tool]}, int{joined[unit.tool_set.front()]});
  }
  return joined;
}

/// The relaxation in which every setup cuts all that it can: alternatives, magazines, skills and `before` are left out.
class GreedySetups {
 public:
  explicit GreedySetups(const SearchSpace& space) : space_(space), members_(space.stations.size()) {
    for (const int u : space.in_file_order()) {
      for (const int station : space.units[u].stations) {
        if (mates_fit(u, station)) members_[station].push_back(u);
      }
    }
  }

  /// The different things that one more setup can lead to, without those that another one includes.
  std::vector<Bits> successors(const std::vector<Bits>& states) {
    std::vector<Bits> next;
    for (const Bits& state : states) {
      for (int station = 0; station < count_of(members_) && !exhausted(); ++station) {
        const Bits done = filled(state, station);
        if (done == state) continue;
        work_ += count_of(next);
        if (std::ranges::any_of(next, [&](const Bits& other) { return done.is_subset_of(other); })) continue;
        std::erase_if(next, [&](const Bits& other) { return other.is_subset_of(done); });
        next.push_back(done);
      }
    }
    return next;
  }
  bool exhausted() const { return work_ > 8'000'000; }

 private:
  bool mates_fit(int u, int station) const {
    for (const int bond : space_.units[u].bonds) {
      for (const int mate : space_.bonds[bond]) {
        if (space_.units[mate].one_of < 0 && !space_.offers(mate, station)) return false;
      }
    }
    return true;
  }

  Bits filled(Bits done, int station) {
    work_ += 10 + count_of(members_[station]);
    if (space_.stations[station].in_turn) {
      for (const OperationId id : space_.part.clampings[space_.stations[station].clamping].after) {
        if (!done[id.index()]) return done;
      }
    }
    for (const int u : members_[station]) {
      if (std::ranges::all_of(space_.units[u].earlier, [&](int first) { return done[first]; })) done.set(u);
    }
    return done;
  }

  const SearchSpace& space_;
  std::vector<std::vector<int>> members_;
  std::int64_t work_ = 0;
};

}  // namespace

Incompatibles::Incompatibles(const SearchSpace& space) {
  const auto machine = [&](const Choice& choice) { return space.stations[choice.station].machine; };
  by_station = disjoint_units(space, [](const Choice& choice) { return choice.station; });
  by_machine = disjoint_units(space, machine);
  const std::vector<int> joined = tools_joined_by_sets(space);
  by_tool = disjoint_units(
      space, [&](const Choice& choice) { return machine(choice) * space.tools.size() + joined[choice.tool]; });
  tool_change = space.tool_change_across;
  for (const Station& station : space.stations) {
    opening = std::min(opening, station.opening);
    tool_change = std::min(tool_change, station.tool_change);
  }
}

std::vector<int> setups_behind(const SearchSpace& space) {
  // Along a chain, the stations that all its operations since the last break share; when none is left, a setup ends.
  std::vector<int> behind(space.units.size(), 0);
  std::vector<std::vector<int>> open(space.units.size());
  const Sequence order = space.in_file_order();
  for (auto u = order.rbegin(); u != order.rend(); ++u) {
    const Unit& unit = space.units[*u];
    if (unit.one_of >= 0) continue;
    behind[*u] = 1;
    open[*u] = unit.stations;
    for (const int next : unit.later) {
      if (behind[next] == 0) continue;
      std::vector<int> shared;
      std::ranges::set_intersection(unit.stations, open[next], std::back_inserter(shared));
      const int count = behind[next] + (shared.empty() ? 1 : 0);
      if (shared.empty()) shared = unit.stations;
      if (count > behind[*u] || (count == behind[*u] && shared.size() < open[*u].size())) {
        behind[*u] = count;
        open[*u] = shared;
      }
    }
  }
  return behind;
}

int least_setups(const SearchSpace& space) {
  const std::vector<int> apart = Incompatibles(space).by_station;
  const std::vector<int> behind = setups_behind(space);
  const auto still_needed = [&](const Bits& done) {
    int needed = static_cast<int>(std::ranges::count_if(apart, [&](int u) { return !done[u]; }));
    for (int u = 0; u < space.size(); ++u) needed = std::max(needed, done[u] ? 0 : behind[u]);
    return needed;
  };
  std::vector<Bits> states{Bits(space.units.size())};
  for (int u = 0; u < space.size(); ++u) states[0][u] = space.units[u].one_of >= 0;
  GreedySetups greedy(space);
  int bound = std::max({1, setups_for_tools(space), setups_for_skills(space)});
  for (int setups = 0; !states.empty() && !greedy.exhausted(); ++setups) {
    int least = space.size();
    for (const Bits& state : states) least = std::min(least, still_needed(state));
    bound = std::max(bound, setups + least);
    if (least == 0) break;
    states = greedy.successors(states);
  }
  return bound;
}

Score least_score(const SearchSpace& space, int setups) {
  const Incompatibles incompatibles(space);
  Score total = setups * incompatibles.opening +
                std::max(0, count_of(incompatibles.by_machine) - 1) * space.machine_change +
                std::max(0, count_of(incompatibles.by_tool) - 1) * incompatibles.tool_change;
  if (space.has_tool_loads)
    total += least_for_tools(space, [&](const Station& at, int tool) { return space.loading(at, tool); });
  for (const Unit& unit : space.units) total += unit.one_of < 0 ? unit.cheapest : 0;
  for (const auto& group : space.one_of) {
    Score cheapest = kViolation;
    for (const int u : group) cheapest = std::min(cheapest, space.units[u].cheapest);
    total += cheapest;
  }
  return total;
}

}  // namespace shoptwin
