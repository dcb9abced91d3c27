#include "planner/search/space.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "planner/model/indexing.hpp"
#include "planner/model/tool_rules.hpp"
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
  const Table<OperationId, std::string_view> feature_of = features_for_splits(part);
  std::map<std::string_view, std::vector<int>> features;
  for (int u = 0; u < space.size(); ++u) {
    space.units[u].earlier = numbers(earlier[OperationId(u)]);
    for (const int first : space.units[u].earlier) space.units[first].later.push_back(u);
    const std::string_view feature = feature_of[OperationId(u)];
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
  std::set<ToolId> tools;
  const auto number_of = [&](ToolId tool) {
    const auto [entry, is_new] = tool_numbers.try_emplace(tool, count_of(space.tools));
    if (is_new) space.tools.push_back(tool);
    return entry->second;
  };
  bool needed = false;
  for (const int u : candidates) {
    const Operation& operation = part.operations[OperationId(u)];
    if (!part.reaches(OperationId(u), station.clamping)) continue;
    for (const ToolId tool : operation.tools.empty() ? std::vector<ToolId>(1) : operation.tools) {
      if (!can_cut_alone(equipment, operation, station.machine_id, tool)) continue;
      operation.for_each_tool(tool, [&](ToolId one) { tools.insert(one); });
      Unit& unit = space.units[u];
      if (unit.tool_set.empty()) {
        for (const SetTool& one : operation.tool_set) unit.last_tool = unit.tool_set.emplace_back(number_of(one.tool));
      }
      uses.emplace_back(u, unit.tool_set.empty() ? number_of(tool) : unit.tool_set.front());
      needed = needed || !station.clamping || part.is_step(OperationId(u)) || !operation.directions.empty() ||
               part.pieces_per_load(station.clamping) > 1;
    }
  }
  if (!needed) return;
  if (!fit_magazine(equipment, station.machine_id, std::vector(tools.begin(), tools.end())))
    station.magazine = equipment.pockets_left(station.machine_id).value_or(0);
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
    // A step is a setup of its own, and so is any operation in a furnace.
    std::vector<int> sharing;
    for (const int u : candidates[machine]) {
      if (part.is_step(OperationId(u)) || equipment.machines[machine].charge) {
        add(part.clamping_of_step(OperationId(u)), {u});
      } else {
        sharing.push_back(u);
      }
    }
    if (!sharing.empty()) {
      add({}, sharing);
      for (const ClampingId clamping : part.clampings.ids()) {
        if (part.is_named(clamping) && part.clampings[clamping].suits(machine)) add(clamping, sharing);
      }
    }
    ++space.machine_count;
  }
}

void list_tools_on_machines(SearchSpace& space, const Equipment& equipment, const Goal& goal) {
  std::vector<GroupId> machines(space.machine_count);
  for (const Station& at : space.stations) machines[at.machine] = at.machine_id;
  std::set<std::pair<GroupId, ResourceId>> done;
  for (const Installation& one : goal.taken_as_done) done.emplace(one.machine, one.resource);
  for (const GroupId machine : machines) {
    for (const ToolId tool : space.tools) {
      const int pockets = machine && tool ? equipment.pockets_for(machine, tool) : 0;
      const bool is_done = pockets > 0 && done.contains({machine, ToolNeed{tool}.resource()});
      space.tools_on_machines.push_back({pockets, is_done ? 0 : pockets});
    }
  }
}

/// Operations that need the same people have one number. In a routing, no two share a setup anyway.
void number_skills(SearchSpace& space) {
  if (space.part.routed) return;
  using People = std::tuple<std::vector<CrewId>, std::vector<CrewId>, int>;
  std::map<People, std::vector<int>> users;
  const auto operation = [&](int u) -> const Operation& { return space.part.operations[OperationId(u)]; };
  for (int u = 0; u < space.size(); ++u) {
    if (has_skills(operation(u))) users[{operation(u).crew, operation(u).setup_crew, operation(u).people}].push_back(u);
  }
  std::vector<int> samples;
  for (const auto& entry : users) {
    const std::vector<int>& units = entry.second;
    const auto agrees = [&](const auto& other) {
      return skills_agree(operation(units[0]), operation(other.second[0]));
    };
    if (std::ranges::all_of(users, agrees)) continue;
    for (const int u : units) space.units[u].skill = count_of(space.tools) + count_of(samples);
    samples.push_back(units[0]);
  }
  for (const int one : samples) {
    std::vector<int>& conflicts = space.skill_conflicts.emplace_back();
    for (const int other : samples) {
      if (!skills_agree(operation(one), operation(other))) conflicts.push_back(space.units[other].skill);
    }
  }
}

void list_directions(SearchSpace& space) {
  for (int u = 0; u < space.size(); ++u) {
    for (const Choice& choice : space.units[u].choices) {
      std::vector<DirectionNumber>& numbered = space.units[u].directions.emplace_back();
      const Station& at = space.stations[choice.station];
      if (at.indexing.between_cuts == 0) continue;
      for (const DirectionId id : directions_offered(space.part, OperationId(u), at.clamping))
        numbered.push_back(static_cast<DirectionNumber>(id.index() + 1));
    }
  }
}

}  // namespace

SearchSpace::SearchSpace(const Part& of, const Equipment& with, const Goal& goal, Delays allowed_for)
    : part(of), equipment(with), objective(goal.objective), delays(allowed_for), units(of.operations.size()) {
  link_units(*this);
  list_choices(*this, equipment);
  list_tools_on_machines(*this, equipment, goal);
  number_skills(*this);
  set_scores(*this, equipment, goal);
  if (has_indexing) list_directions(*this);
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

}  // namespace shoptwin
