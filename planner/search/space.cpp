#include "planner/search/space.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "planner/search/scores.hpp"

namespace shoptwin {
namespace {

std::vector<int> numbers(const std::vector<OperationId>& ids) {
  std::vector<int> all;
  for (const OperationId id : ids) all.push_back(static_cast<int>(id.index()));
  return all;
}

void link_units(SearchSpace& space) {
  const Part& part = space.part;
  const auto earlier = predecessors(part);
  std::map<std::string_view, std::vector<int>> features;
  for (int u = 0; u < space.size(); ++u) {
    space.units[u].earlier = numbers(earlier[OperationId(u)]);
    for (const int first : space.units[u].earlier) space.units[first].later.push_back(u);
    const std::string& feature = part.operations[OperationId(u)].feature;
    if (!feature.empty() && space.objective == Objective::setups) features[feature].push_back(u);
  }
  for (const auto& [name, members] : features) {
    if (members.size() < 2) continue;
    for (const int u : members) space.units[u].feature = space.feature_count;
    ++space.feature_count;
  }
  for (const auto& group : part.same_setup) {
    for (const int u : numbers(group)) space.units[u].bonds.push_back(count_of(space.bonds));
    space.bonds.push_back(numbers(group));
  }
  for (const auto& group : part.one_of) {
    for (const int u : numbers(group)) space.units[u].one_of = count_of(space.one_of);
    space.one_of.push_back(numbers(group));
  }
  for (const Clamping& clamping : part.clampings) {
    for (const int u : numbers(clamping.before)) space.units[u].removes_grip = true;
  }
}

/// Adds the station, if some operation has a use for it, and those operations' choices there.
void add_station(SearchSpace& space, const Equipment& equipment, Station station, const std::vector<int>& candidates,
                 std::map<ToolId, int>& tool_numbers) {
  const Part& part = space.part;
  const int number = count_of(space.stations);
  std::vector<std::pair<int, int>> uses;
  std::set<int> tools;
  bool needed = false;
  for (const int u : candidates) {
    const Operation& operation = part.operations[OperationId(u)];
    if (!part.reaches(OperationId(u), station.clamping)) continue;
    for (const ToolId tool : operation.tools.empty() ? std::vector<ToolId>(1) : operation.tools) {
      if (!equipment.lasts(tool, operation.wear_on(station.machine_id))) continue;
      const auto [entry, is_new] = tool_numbers.try_emplace(tool, count_of(space.tools));
      if (is_new) space.tools.push_back(tool);
      if (tool) tools.insert(entry->second);
      uses.emplace_back(u, entry->second);
      needed = needed || !station.clamping || part.routed || !operation.directions.empty() ||
               part.pieces_per_load(station.clamping) > 1;
    }
  }
  if (!needed) return;
  const int magazine = equipment.machines[station.machine_id].magazine.value_or(count_of(tools));
  station.magazine = magazine < count_of(tools) ? magazine : 0;
  station.in_turn = station.clamping && part.clampings[station.clamping].has_turn();
  space.has_turns = space.has_turns || station.in_turn;
  space.has_magazines = space.has_magazines || station.magazine > 0;
  space.stations.push_back(station);
  for (const auto& [u, tool] : uses) {
    Unit& unit = space.units[u];
    if (unit.stations.empty() || unit.stations.back() != number) unit.stations.push_back(number);
    unit.choices.push_back({number, tool, 0});
  }
}

void list_choices(SearchSpace& space, const Equipment& equipment) {
  const Part& part = space.part;
  // Machines are numbered as the operations list them, so that ties go to the first listed.
  std::vector<GroupId> machines;
  std::map<GroupId, std::vector<int>> candidates;
  for (int u = 0; u < space.size(); ++u) {
    for (const MachineOption& option : part.operations[OperationId(u)].machines) {
      if (!candidates.contains(option.machine)) machines.push_back(option.machine);
      candidates[option.machine].push_back(u);
    }
  }
  std::map<ToolId, int> tool_numbers{{ToolId(), 0}};
  space.tools.emplace_back();
  for (const GroupId machine : machines) {
    const auto add = [&](ClampingId clamping, const std::vector<int>& units) {
      add_station(space, equipment, {machine, clamping, space.machine_count}, units, tool_numbers);
    };
    if (part.routed) {
      for (const int u : candidates[machine]) add(ClampingId(u), {u});
    } else if (equipment.machines[machine].charge) {
      for (const int u : candidates[machine]) add({}, {u});
    } else {
      add({}, candidates[machine]);
      for (const ClampingId clamping : part.clampings.ids()) {
        if (part.clampings[clamping].suits(machine)) add(clamping, candidates[machine]);
      }
    }
    ++space.machine_count;
  }
}

}  // namespace

SearchSpace::SearchSpace(const Part& of, const Equipment& equipment, const Goal& goal)
    : part(of), objective(goal.objective), units(of.operations.size()) {
  link_units(*this);
  list_choices(*this, equipment);
  set_scores(*this, equipment, goal);
  // An alternative that cannot be done at all is never offered to a search.
  for (auto& group : one_of) {
    const auto impossible = [&](int u) { return units[u].choices.empty(); };
    if (!std::ranges::all_of(group, impossible)) std::erase_if(group, impossible);
  }
}

bool SearchSpace::offers(int unit, int station) const {
  return std::ranges::binary_search(units[unit].stations, station);
}

Sequence SearchSpace::in_file_order() const {
  Sequence sequence;
  std::vector<char> placed(units.size());
  const auto place = [&](const auto& self, int u) -> void {
    if (std::exchange(placed[u], 1) != 0) return;
    for (const int first : units[u].earlier) self(self, first);
    sequence.push_back(u);
  };
  for (int u = 0; u < size(); ++u) place(place, u);
  return sequence;
}

Cut SearchSpace::cut(int unit, const Choice& choice) const {
  const OperationId id(unit);
  return {id, tools[choice.tool], part.direction_in(id, stations[choice.station].clamping)};
}

}  // namespace shoptwin
