#include "planner/model/part.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace shoptwin {
namespace {

bool crews_agree(const std::vector<CrewId>& one, const std::vector<CrewId>& other) {
  return one.empty() || other.empty() || std::ranges::is_permutation(one, other);
}

bool has_enough_people(const Operation& naming, const Operation& needing) {
  return naming.crew.empty() || naming.crew_size >= needing.people;
}

}  // namespace

std::optional<std::size_t> Operation::option_on(GroupId machine) const {
  for (std::size_t i = 0; i < machines.size(); ++i) {
    if (machines[i].machine == machine) return i;
  }
  return std::nullopt;
}

const MachineOption& Operation::on(GroupId machine) const {
  static const MachineOption no_candidate;
  const std::optional<std::size_t> option = option_on(machine);
  return option ? machines[*option] : no_candidate;
}

const RandomDuration* Operation::time_of_tool(std::size_t place, const Times& times) const {
  if (!times.tool_times.empty()) return &times.tool_times[place];
  const std::optional<RandomDuration>& own = tool_set[place].time;
  return own ? &*own : nullptr;
}

Duration Operation::cut_with(std::size_t place, const Times& times) const {
  const RandomDuration* own = time_of_tool(place, times);
  return own != nullptr ? own->mean() : even_share(times.time.mean(), static_cast<int>(place), count_of(tool_set));
}

Duration Operation::program_time(const Times& times) const {
  Duration sum{};
  if (!runs_program()) return sum;
  for (const RandomDuration& time : times.tool_times) sum += time.mean();
  return sum;
}

bool skills_agree(const Operation& a, const Operation& b) {
  return crews_agree(a.crew, b.crew) && crews_agree(a.setup_crew, b.setup_crew) && has_enough_people(a, b) &&
         has_enough_people(b, a);
}

std::string skill_conflict(const Operation& a, const Operation& b) {
  if (!crews_agree(a.crew, b.crew)) return fmt::format("{} and {} name a different `crew`", a.name, b.name);
  if (!crews_agree(a.setup_crew, b.setup_crew))
    return fmt::format("{} and {} name a different `setup_crew`", a.name, b.name);
  const Operation& naming = has_enough_people(a, b) ? b : a;
  const Operation& needing = &naming == &a ? b : a;
  return fmt::format("{} needs {} people and the `crew` of {} has {}", needing.name, needing.people, naming.name,
                     naming.crew_size);
}

bool Part::reaches(OperationId operation, ClampingId clamping) const {
  if (is_step(operation)) return clamping == clamping_of_step(operation);
  if (clamping && clampings[clamping].is_of_step) return false;
  return operations[operation].directions.empty() || static_cast<bool>(direction_in(operation, clamping));
}

DirectionId Part::direction_in(OperationId operation, ClampingId clamping) const {
  if (!clamping) return {};
  for (const DirectionId direction : operations[operation].directions) {
    if (contains(clampings[clamping].directions, direction)) return direction;
  }
  return {};
}

std::vector<std::string> Part::names_of(const std::vector<OperationId>& some) const {
  std::vector<std::string> names;
  names.reserve(some.size());
  for (const OperationId id : some) names.push_back(operations[id].name);
  return names;
}

Table<OperationId, std::vector<OperationId>> predecessors(const Part& part) {
  std::map<std::string_view, std::vector<OperationId>> staged;
  for (const OperationId id : part.operations.ids()) {
    const Operation& operation = part.operations[id];
    if (operation.stage == Stage::none) continue;
    for (const std::string& feature : operation.all_features()) staged[feature].push_back(id);
  }
  Table<OperationId, std::vector<OperationId>> all;
  for (const OperationId id : part.operations.ids()) {
    const Operation& operation = part.operations[id];
    std::vector<OperationId> earlier = operation.after;
    if (part.routed && id.index() > 0) earlier.emplace_back(id.index() - 1);
    for (const std::string& name : operation.all_features()) {
      const auto feature = staged.find(name);
      if (feature == staged.end()) continue;
      for (const OperationId other : feature->second) {
        if (part.operations[other].stage < operation.stage) earlier.push_back(other);
      }
    }
    std::sort(earlier.begin(), earlier.end());
    earlier.erase(std::unique(earlier.begin(), earlier.end()), earlier.end());
    all.add(std::move(earlier));
  }
  return all;
}

Table<OperationId, std::string_view> features_for_splits(const Part& part) {
  // A disjoint-set forest, in which a feature without an entry stands for its set.
  std::map<std::string_view, std::string_view> joined_to;
  const auto root_of = [&](std::string_view name) {
    for (auto up = joined_to.find(name); up != joined_to.end(); up = joined_to.find(name)) name = up->second;
    return name;
  };
  for (const Operation& operation : part.operations) {
    for (const std::string& other : operation.features) {
      const std::string_view root = root_of(operation.feature);
      if (root_of(other) != root) joined_to.emplace(root_of(other), root);
    }
  }
  Table<OperationId, std::string_view> features;
  features.reserve(part.operations.size());
  for (const Operation& operation : part.operations) features.add(root_of(operation.feature));
  return features;
}

std::vector<OperationId> find_circle(const Part& part) {
  enum class Mark : char { unseen, on_path, clear };
  const auto earlier = predecessors(part);
  Table<OperationId, Mark> marks(part.operations.size(), Mark::unseen);
  std::vector<OperationId> path;
  const auto circles = [&](const auto& self, OperationId id) -> bool {
    if (marks[id] == Mark::clear) return false;
    if (marks[id] == Mark::on_path) {
      path.erase(path.begin(), std::find(path.begin(), path.end(), id));
      return true;
    }
    marks[id] = Mark::on_path;
    path.push_back(id);
    for (const OperationId other : earlier[id]) {
      if (self(self, other)) return true;
    }
    path.pop_back();
    marks[id] = Mark::clear;
    return false;
  };
  for (const OperationId id : part.operations.ids()) {
    if (circles(circles, id)) break;
  }
  return path;
}

}  // namespace shoptwin
