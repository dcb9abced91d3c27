#include "planner/search/conflict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "planner/core/words.hpp"
#include "planner/model/tool_rules.hpp"
#include "planner/search/feasibility.hpp"

namespace shoptwin {
namespace {

/// Something that a plan must satisfy, and that can be taken away to see whether the conflict stays.
struct Demand {
  enum class Kind { operation, precedence, same_setup, locates, grips, magazine, tool_life, resident_tool, skill };
  Kind kind;
  std::size_t subject;  ///< The operation, group, clamping, machine or tool.
  OperationId other;
};
using Kind = Demand::Kind;

/// A group of alternatives is one demand: with fewer members it would ask more, not less.
std::vector<OperationId> with_alternatives(const Part& part, OperationId id) {
  for (const auto& group : part.one_of) {
    if (contains(group, id)) return group;
  }
  return {id};
}

std::vector<Demand> demands_of(const Part& part, const Equipment& equipment) {
  std::vector<Demand> demands;
  std::set<GroupId> machines;
  std::set<ToolId> tools;
  const auto earlier = predecessors(part);
  for (const OperationId id : part.operations.ids()) {
    if (with_alternatives(part, id)[0] == id) demands.push_back({Kind::operation, id.index(), {}});
    for (const auto& option : part.operations[id].machines) machines.insert(option.machine);
    tools.insert(part.operations[id].tools.begin(), part.operations[id].tools.end());
    for (const SetTool& one : part.operations[id].tool_set) tools.insert(one.tool);
  }
  for (const OperationId id : part.operations.ids()) {
    for (const OperationId first : earlier[id]) demands.push_back({Kind::precedence, id.index(), first});
  }
  for (std::size_t g = 0; g < part.same_setup.size(); ++g) demands.push_back({Kind::same_setup, g, {}});
  for (const ClampingId c : part.clampings.ids()) {
    for (const OperationId id : part.clampings[c].after) demands.push_back({Kind::locates, c.index(), id});
    for (const OperationId id : part.clampings[c].before) demands.push_back({Kind::grips, c.index(), id});
  }
  for (const GroupId id : machines) {
    if (equipment.machines[id].magazine) demands.push_back({Kind::magazine, id.index(), {}});
  }
  for (const ToolId id : tools) {
    if (equipment.tools[id].life) demands.push_back({Kind::tool_life, id.index(), {}});
    if (equipment.tools[id].movable() == 0) demands.push_back({Kind::resident_tool, id.index(), {}});
  }
  for (const OperationId id : part.operations.ids()) {
    if (has_skills(part.operations[id])) demands.push_back({Kind::skill, id.index(), {}});
  }
  return demands;
}

bool conflicting(const Part& whole, const Equipment& real, const std::vector<Demand>& demands) {
  Part part;
  part.directions = whole.directions;
  part.clampings = whole.clampings;
  for (Clamping& clamping : part.clampings) clamping.after = clamping.before = {};
  Equipment equipment = real;
  for (auto& machine : equipment.machines) machine.magazine.reset();
  for (auto& tool : equipment.tools) {
    tool.life.reset();
    // Every machine gets one copy of its own.
    if (tool.movable() == 0) std::tie(tool.count, tool.sisters) = std::pair(std::nullopt, 0);
  }

  // Operations come first among the demands, so each rule finds those that are left.
  Table<OperationId, OperationId> kept(whole.operations.size());
  for (const auto& [kind, subject, other] : demands) {
    if (kind == Kind::operation) {
      std::vector<OperationId> group;
      for (const OperationId id : with_alternatives(whole, OperationId(subject))) {
        Operation operation = whole.operations[id];
        operation.after.clear();
        operation.stage = Stage::none;
        operation.crew = operation.setup_crew = {};
        operation.people = 1;
        group.push_back(kept[id] = part.operations.add(operation));
      }
      if (group.size() > 1) part.one_of.push_back(group);
    } else if (kind == Kind::same_setup) {
      auto& group = part.same_setup.emplace_back();
      for (const OperationId id : whole.same_setup[subject]) {
        if (kept[id]) group.push_back(kept[id]);
      }
    } else if (kind == Kind::magazine) {
      equipment.machines[GroupId(subject)] = real.machines[GroupId(subject)];
    } else if (kind == Kind::tool_life) {
      equipment.tools[ToolId(subject)].life = real.tools[ToolId(subject)].life;
    } else if (kind == Kind::resident_tool) {
      equipment.tools[ToolId(subject)].count = real.tools[ToolId(subject)].count;
      equipment.tools[ToolId(subject)].sisters = real.tools[ToolId(subject)].sisters;
    } else if (kind == Kind::skill) {
      const Operation& given = whole.operations[OperationId(subject)];
      if (const OperationId id = kept[OperationId(subject)]) {
        Operation& operation = part.operations[id];
        std::tie(operation.crew, operation.setup_crew, operation.people) =
            std::tie(given.crew, given.setup_crew, given.people);
      }
    } else if (kind == Kind::precedence) {
      const OperationId later = kept[OperationId(subject)];
      if (later && kept[other]) part.operations[later].after.push_back(kept[other]);
    } else if (kept[other]) {
      Clamping& clamping = part.clampings[ClampingId(subject)];
      (kind == Kind::locates ? clamping.after : clamping.before).push_back(kept[other]);
    }
  }
  return find_any_plan(SearchSpace(part, equipment, Goal{})).answer == Feasibility::Answer::no;
}

std::string describe_operation(const Part& part, const Equipment& equipment, OperationId id) {
  const Operation& operation = part.operations[id];
  std::vector<std::string> machines;
  std::vector<std::string> directions;
  for (const auto& option : operation.machines) machines.push_back(equipment.machines[option.machine].name);
  for (const DirectionId direction : operation.directions) directions.push_back(part.directions[direction]);
  return fmt::format("{} (on {}{}{})", operation.name, listed(machines, "or"), directions.empty() ? "" : ", from ",
                     listed(directions, "or"));
}

std::string where_resident(const Equipment& equipment, ToolId tool) {
  std::vector<std::string> machines;
  for (const GroupId id : equipment.machines.ids()) {
    if (equipment.is_resident(id, tool)) machines.push_back(equipment.machines[id].name);
  }
  return fmt::format("every copy of tool {} is resident in {}", equipment.tools[tool].name, listed(machines));
}

std::string describe_magazine(const Part& part, const Equipment& equipment, GroupId id,
                              const std::set<OperationId>& involved) {
  std::set<std::string> with_sisters;
  const auto note = [&](ToolId tool) {
    if (const int pockets = equipment.pockets_for(id, tool); pockets > 1)
      with_sisters.insert(fmt::format("{} counts as {}", equipment.tools[tool].name, pockets));
  };
  for (const OperationId operation : involved) {
    part.operations[operation].for_each_tool({}, note);
    std::ranges::for_each(part.operations[operation].tools, note);
  }
  const MachineGroup& machine = equipment.machines[id];
  return fmt::format(
      "the magazine of {} holds {}{}{}", machine.name, counted(equipment.pockets_left(id).value_or(0), "tool"),
      machine.resident.empty() ? "" : " beside its resident ones",
      with_sisters.empty()
          ? ""
          : fmt::format(" (with sisters, {})", listed(std::vector(with_sisters.begin(), with_sisters.end()))));
}

std::string describe_rule(const Part& part, const Equipment& equipment, const Demand& demand,
                          const std::set<OperationId>& involved) {
  const std::string other = demand.other ? part.operations[demand.other].name : "";
  switch (demand.kind) {
    case Kind::precedence:
      return fmt::format("{} must follow {}", part.operations[OperationId(demand.subject)].name, other);
    case Kind::locates:
      return fmt::format("clamping {} is used only after {}", part.clampings[ClampingId(demand.subject)].name, other);
    case Kind::grips:
      return fmt::format("clamping {} is used only before {}", part.clampings[ClampingId(demand.subject)].name, other);
    case Kind::magazine:
      return describe_magazine(part, equipment, GroupId(demand.subject), involved);
    case Kind::resident_tool:
      return where_resident(equipment, ToolId(demand.subject));
    case Kind::tool_life: {
      const auto& tool = equipment.tools[ToolId(demand.subject)];
      return fmt::format("tool {} has a life of only {}", tool.name, spoken(tool.life.value_or(kNever)));
    }
    default: {
      std::vector<OperationId> group = part.same_setup[demand.subject];
      std::erase_if(group, [&](OperationId id) { return !involved.contains(id); });
      return fmt::format("{} must share a setup (same_setup)", listed(part.names_of(group)));
    }
  }
}

/// Why the machine lacks the operation's tools or the room for them; empty if it has both for some choice of tool.
std::string tools_lacking(const Equipment& equipment, const Operation& operation, GroupId machine) {
  std::vector<std::string> reasons;
  for (const ToolId chosen : operation.tools.empty() ? std::vector<ToolId>(1) : operation.tools) {
    std::vector<ToolId> tools;
    operation.for_each_tool(chosen, [&](ToolId tool) { tools.push_back(tool); });
    const auto absent = std::ranges::find_if(tools, [&](ToolId tool) { return !equipment.can_get(machine, tool); });
    if (absent != tools.end()) {
      reasons.push_back(fmt::format("{} and none is left for {}", where_resident(equipment, *absent),
                                    equipment.machines[machine].name));
    } else if (!fit_magazine(equipment, machine, tools)) {
      reasons.push_back(fmt::format("{} needs {}",
                                    chosen                     ? fmt::format("with {} it", equipment.tools[chosen].name)
                                    : operation.runs_program() ? "its `program`"
                                                               : "its `tool_set`",
                                    lack_of_pockets(equipment, machine, tools)));
    } else {
      return "";
    }
  }
  return fmt::format("{}", fmt::join(reasons, "; "));
}

/// The first compulsory operation for whose tools no machine will do, with the reasons and mends; or nothing.
std::string explain_lack_of_tools(const Part& part, const Equipment& equipment) {
  for (const OperationId id : part.operations.ids()) {
    const Operation& operation = part.operations[id];
    std::vector<std::string> reasons;
    bool lacks_copies = false;
    for (const MachineOption& on : operation.machines) {
      reasons.push_back(tools_lacking(equipment, operation, on.machine));
      const auto note = [&](ToolId tool) { lacks_copies = lacks_copies || !equipment.can_get(on.machine, tool); };
      operation.for_each_tool({}, note);
      std::ranges::for_each(operation.tools, note);
    }
    if (contains(reasons, "") || with_alternatives(part, id).size() > 1) continue;
    const char* mend = lacks_copies ? "Raise the tool's `count`, take it out of `resident`"
                       : operation.tool_set.size() > 1
                           ? "Split the operation, free some pockets, enlarge the `magazine`"
                           : "Give the tool fewer `sisters`, free some pockets, enlarge the `magazine`";
    return fmt::format("operation {} can run on none of its machines: {}. {}, or give the operation another machine",
                       operation.name, fmt::join(reasons, "; "), mend);
  }
  return "";
}

}  // namespace

std::string explain_conflict(const Part& part, const Equipment& equipment) {
  if (std::string lack = explain_lack_of_tools(part, equipment); !lack.empty()) return lack;
  std::vector<Demand> demands = demands_of(part, equipment);
  // Take away ever smaller stretches for as long as the conflict stays.
  for (std::ptrdiff_t stretch = std::ssize(demands) / 2 + 1; stretch > 0; stretch /= 2) {
    for (std::ptrdiff_t at = 0; at < std::ssize(demands);) {
      std::vector<Demand> fewer = demands;
      fewer.erase(fewer.begin() + at, fewer.begin() + std::min(at + stretch, std::ssize(fewer)));
      if (conflicting(part, equipment, fewer)) {
        demands = std::move(fewer);
      } else {
        at += stretch;
      }
    }
  }
  std::set<OperationId> involved;
  std::vector<std::string> operations;
  std::vector<std::string> rules;
  std::vector<const Operation*> skilled;
  for (const Demand& demand : demands) {
    if (demand.kind == Kind::skill) {
      const Operation& operation = part.operations[OperationId(demand.subject)];
      for (const Operation* other : skilled) {
        if (!skills_agree(*other, operation)) rules.push_back(skill_conflict(*other, operation));
      }
      skilled.push_back(&operation);
      continue;
    }
    if (demand.kind != Kind::operation) {
      rules.push_back(describe_rule(part, equipment, demand, involved));
      continue;
    }
    std::vector<std::string> alternatives;
    for (const OperationId id : with_alternatives(part, OperationId(demand.subject))) {
      involved.insert(id);
      alternatives.push_back(describe_operation(part, equipment, id));
    }
    operations.push_back(listed(alternatives, "or"));
  }
  if (rules.empty()) {
    return fmt::format("no clamping suits {}; add a clamping that offers such a direction on such a machine",
                       listed(operations));
  }
  return fmt::format("{} cannot be cut while {}; relax {}, or give an operation another machine, direction or tool",
                     listed(operations, "and", 40), listed(rules, "and", 40),
                     rules.size() == 1 ? "that rule" : "one of these rules");
}

}  // namespace shoptwin
