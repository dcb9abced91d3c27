#include "planner/model/plan_rules.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "planner/core/words.hpp"
#include "planner/model/indexing.hpp"
#include "planner/model/steps.hpp"
#include "planner/model/tool_rules.hpp"

namespace shoptwin {
namespace {

/// Where an operation first stands in a plan.
struct Place {
  int setup = -1;
  int cut = -1;
  bool planned() const { return setup >= 0; }
  bool to_come_at(int other) const { return setup >= other; }
  bool cut_before(int other) const { return planned() && setup < other; }
  auto operator<=>(const Place&) const = default;
};
using Places = Table<OperationId, Place>;

Places first_places(const Part& part, const Plan& plan) {
  Places places(part.operations.size());
  for (int s = 0; s < count_of(plan); ++s) {
    for (int c = 0; c < count_of(plan[s].cuts); ++c) {
      Place& place = places[plan[s].cuts[c].operation];
      if (!place.planned()) place = {s, c};
    }
  }
  return places;
}

bool in_turn(const Clamping& clamping, const Places& places, int setup) {
  const auto late = [&](OperationId id) { return places[id].to_come_at(setup); };
  const auto gone = [&](OperationId id) { return places[id].cut_before(setup); };
  return clamping.is_usable(late, gone);
}

/// A charge is of one recipe, and its pieces are loose.
bool suits_charge(const Part& part, const Equipment& equipment, const Setup& setup, GroupId machine) {
  return !equipment.machines[machine].charge || part.routed ||
         (setup.cuts.size() <= 1 && !part.is_named(setup.clamping));
}

class Inspection {
 public:
  Inspection(const Part& part, const Equipment& equipment, const Plan& plan)
      : part_(part), equipment_(equipment), plan_(plan), places_(first_places(part, plan)) {}

  std::vector<PlanFault> faults() {
    presence();
    precedence();
    for (int s = 0; s < count_of(plan_); ++s) {
      clamping(s);
      magazine(s);
      skills(s);
      for (int c = 0; c < count_of(plan_[s].cuts); ++c) {
        candidates({s, c});
        tools({s, c});
        direction({s, c});
      }
    }
    same_setup();
    return faults_;
  }

 private:
  template <class... Args>
  void fault(const char* code, Place place, fmt::format_string<Args...> text, Args&&... args) {
    faults_.push_back({code, fmt::format(text, std::forward<Args>(args)...), place.setup, place.cut});
  }
  const std::string& name(OperationId id) const { return part_.operations[id].name; }

  void presence() {
    std::set<OperationId> optional;
    for (const auto& group : part_.one_of) {
      optional.insert(group.begin(), group.end());
      std::vector<OperationId> done;
      std::ranges::copy_if(group, std::back_inserter(done), [&](OperationId id) { return places_[id].planned(); });
      if (done.empty()) {
        fault("missing-operation", {}, "the plan has none of {}; add one of them to a setup",
              listed(part_.names_of(group)));
      } else if (done.size() > 1) {
        fault("repeated-operation", places_[done[1]], "{} are alternatives (one_of); keep only one of them",
              listed(part_.names_of(done)));
      }
    }
    for (const OperationId id : part_.operations.ids()) {
      if (places_[id].planned() || optional.contains(id)) continue;
      if (part_.operations[id].own_clamping) {
        fault("missing-operation", {},
              "the plan leaves out step {}, which has several machines; give it a setup on one of them, or give the "
              "step a "
              "`planned_machine`",
              name(id));
      } else {
        fault("missing-operation", {}, "the plan leaves out operation {}; add it to a setup", name(id));
      }
    }
    for (int s = 0; s < count_of(plan_); ++s) {
      for (int c = 0; c < count_of(plan_[s].cuts); ++c) {
        const OperationId id = plan_[s].cuts[c].operation;
        if (places_[id] == Place{s, c}) continue;
        fault("repeated-operation", {s, c}, "operation {} is cut in setup {} and again in setup {}; remove one",
              name(id), places_[id].setup + 1, s + 1);
      }
    }
  }

  void precedence() {
    const auto earlier = predecessors(part_);
    for (const OperationId id : part_.operations.ids()) {
      if (!places_[id].planned()) continue;
      for (const OperationId first : earlier[id]) {
        if (places_[first] < places_[id]) continue;
        fault("precedence", places_[id], "operation {} comes before {}, which it must follow; move it behind {}",
              name(id), name(first), name(first));
      }
    }
  }

  void clamping(int s) {
    const Setup& setup = plan_[s];
    if (part_.routed) {
      if (setup.cuts.size() > 1) {
        fault("clamping", {s}, "setup {} holds {} steps of a routing; give each step a setup of its own", s + 1,
              setup.cuts.size());
      } else if (!setup.cuts.empty() && !part_.reaches(setup.cuts[0].operation, setup.clamping)) {
        fault("clamping", {s}, "setup {} names the clamping of another step; leave the clamping out", s + 1);
      }
      return;
    }
    const auto step = std::ranges::find_if(setup.cuts, [&](const Cut& cut) { return part_.is_step(cut.operation); });
    if (step != setup.cuts.end()) {
      if (setup.cuts.size() > 1 || !part_.reaches(step->operation, setup.clamping)) {
        fault("clamping", {s}, "{} is a step under `first` or `last`; give it a setup of its own, without a clamping",
              name(step->operation));
      }
      return;
    }
    if (!suits_charge(part_, equipment_, setup, setup.machine)) {
      fault("clamping", {s},
            "{} is a furnace (it has a `charge`), so setup {} can have just one operation and no clamping; split it",
            equipment_.machines[setup.machine].name, s + 1);
    }
    if (!setup.clamping) return;
    const Clamping& held = part_.clampings[setup.clamping];
    if (!held.suits(setup.machine)) {
      std::vector<std::string> names;
      for (const GroupId id : held.machines) names.push_back(equipment_.machines[id].name);
      fault("clamping", {s}, "clamping {} does not fit machine {}; use it on {}, or take another clamping", held.name,
            equipment_.machines[setup.machine].name, listed(names, "or"));
    }
    // Each operation is asked about on its own, so that all that are in the way are named.
    for (const OperationId id : held.after) {
      if (!held.waits_for([&](OperationId one) { return one == id && places_[id].to_come_at(s); })) continue;
      fault("clamping", {s}, "clamping {} locates on {}, which is not cut before setup {}; cut it in an earlier setup",
            held.name, name(id), s + 1);
    }
    for (const OperationId id : held.before) {
      if (!held.lost_to([&](OperationId one) { return one == id && places_[id].cut_before(s); })) continue;
      fault("clamping", {s}, "clamping {} grips material that {} removed in setup {}; cut that in setup {} or later",
            held.name, name(id), places_[id].setup + 1, s + 1);
    }
  }

  void magazine(int s) {
    const GroupId id = plan_[s].machine;
    const std::vector<ToolId> tools = tools_of(part_, plan_[s]);
    if (fit_magazine(equipment_, id, tools)) return;
    fault("magazine", {s}, "setup {} needs {}; {}", s + 1, lack_of_pockets(equipment_, id, tools),
          plan_[s].cuts.size() > 1 ? "split the setup or share tools"
                                   : "split the operation, or take a machine with a larger magazine");
  }

  /// One fault is enough for a setup, where very many pairs could disagree.
  void skills(int s) {
    const std::vector<Cut>& cuts = plan_[s].cuts;
    std::vector<OperationId> skilled;
    for (int c = 0; c < count_of(cuts); ++c) {
      const Operation& operation = part_.operations[cuts[c].operation];
      if (!has_skills(operation)) continue;
      for (const OperationId other : skilled) {
        if (skills_agree(part_.operations[other], operation)) continue;
        return fault("crew", {s, c}, "{}, so they cannot share setup {}; split it, or give them the same crew",
                     skill_conflict(part_.operations[other], operation), s + 1);
      }
      if (!contains(skilled, cuts[c].operation)) skilled.push_back(cuts[c].operation);
    }
  }

  void candidates(Place place) {
    const GroupId machine = plan_[place.setup].machine;
    const Cut& cut = plan_[place.setup].cuts[place.cut];
    const Operation& operation = part_.operations[cut.operation];
    if (!operation.option_on(machine)) {
      std::vector<std::string> names;
      for (const auto& option : operation.machines) names.push_back(equipment_.machines[option.machine].name);
      fault("machine", place, "operation {} cannot be done on {}; move it to a setup on {}", operation.name,
            equipment_.machines[machine].name, listed(names, "or"));
    }
    if (cut.tool ? !contains(operation.tools, cut.tool) : !operation.tools.empty()) {
      std::vector<std::string> names;
      for (const ToolId id : operation.tools) names.push_back(equipment_.tools[id].name);
      const char* without = operation.tool_set.empty() ? "no tool"
                            : operation.runs_program() ? "the tools of its `program`, by naming no tool here"
                                                       : "its whole `tool_set`, by naming no tool here";
      fault("tool", place, "operation {} cannot be cut with {}; use {}", operation.name,
            cut.tool ? equipment_.tools[cut.tool].name : "no tool", names.empty() ? without : listed(names, "or"));
    }
  }

  void tools(Place place) {
    const GroupId machine = plan_[place.setup].machine;
    const Cut& cut = plan_[place.setup].cuts[place.cut];
    const Operation& operation = part_.operations[cut.operation];
    for_each_wear(operation, machine, cut.tool, [&](ToolId id, Duration wear) {
      const Tool& tool = equipment_.tools[id];
      if (!equipment_.lasts(id, wear)) {
        fault("tool-life", place, "operation {} cuts for {}, but {} lasts only {}; take another tool or split the cut",
              operation.name, spoken(wear), tool.name, spoken(tool.life.value_or(kNever)));
      }
      if (!equipment_.can_get(machine, id)) {
        fault("tool", place,
              "operation {} needs {} on {}, but every copy of it is resident in another machine; move the operation "
              "there, or raise the tool's `count`",
              operation.name, tool.name, equipment_.machines[machine].name);
      }
    });
  }

  void direction(Place place) {
    const ClampingId held = plan_[place.setup].clamping;
    const Cut& cut = plan_[place.setup].cuts[place.cut];
    const Operation& operation = part_.operations[cut.operation];
    if (operation.directions.empty() && !cut.direction) return;
    if (!contains(operation.directions, cut.direction)) {
      std::vector<std::string> names;
      for (const DirectionId id : operation.directions) names.push_back(part_.directions[id]);
      fault("direction", place, "operation {} cannot be cut from {}; use {}", operation.name,
            cut.direction ? part_.directions[cut.direction] : "no direction",
            names.empty() ? "no direction" : listed(names, "or"));
    } else if (!part_.is_step(cut.operation) && !(held && contains(part_.clampings[held].directions, cut.direction))) {
      fault("direction", place, "operation {} is cut from {}, which {} does not offer; move it to a setup that does",
            operation.name, part_.directions[cut.direction],
            held ? "clamping " + part_.clampings[held].name : "a setup without a clamping");
    }
  }

  void same_setup() {
    for (const auto& group : part_.same_setup) {
      OperationId first;
      for (const OperationId id : group) {
        if (!places_[id].planned()) continue;
        if (!first) first = id;
        if (places_[id].setup == places_[first].setup) continue;
        fault("same-setup", places_[id], "{} and {} must share a setup, but are in setups {} and {}; put them in one",
              name(first), name(id), places_[first].setup + 1, places_[id].setup + 1);
      }
    }
  }

  const Part& part_;
  const Equipment& equipment_;
  const Plan& plan_;
  Places places_;
  std::vector<PlanFault> faults_;
};

}  // namespace

std::vector<PlanFault> check_plan(const Part& part, const Equipment& equipment, const Plan& plan) {
  return Inspection(part, equipment, plan).faults();
}

std::vector<GroupId> alternates_of(const Part& part, const Equipment& equipment, const Setup& setup) {
  std::vector<GroupId> groups;
  for (const MachineOption& option : part.operations[setup.cuts.front().operation].machines) {
    const GroupId group = option.machine;
    const auto can_be_cut = [&](const Cut& cut) {
      const Operation& operation = part.operations[cut.operation];
      return operation.option_on(group) && can_cut(equipment, operation, group, cut.tool);
    };
    if (group == setup.machine || !std::ranges::all_of(setup.cuts, can_be_cut)) continue;
    const bool fits =
        (!setup.clamping || part.clampings[setup.clamping].suits(group)) && suits_charge(part, equipment, setup, group);
    if (fits && fit_magazine(equipment, group, tools_of(part, setup))) groups.push_back(group);
  }
  std::ranges::sort(groups);
  return groups;
}

namespace {

/// The first clamping that fits; failing that the nearest miss, so that the finding names the real obstacle.
ClampingId fitting_clamping(const Part& part, const Places& places, const Setup& setup, int number) {
  if (setup.cuts.empty()) return {};
  if (part.routed || (setup.cuts.size() == 1 && part.is_step(setup.cuts[0].operation)))
    return part.clamping_of_step(setup.cuts[0].operation);
  const auto needs_one = [&](const Cut& cut) { return !part.operations[cut.operation].directions.empty(); };
  if (std::ranges::none_of(setup.cuts, needs_one)) return {};
  ClampingId best;
  std::tuple<long, bool, bool> best_fit{-1, false, false};
  for (const ClampingId id : part.clampings.ids()) {
    const Clamping& clamping = part.clampings[id];
    if (clamping.is_of_step) continue;
    const auto reached = [&](const Cut& cut) {
      return cut.direction ? contains(clamping.directions, cut.direction) : part.reaches(cut.operation, id);
    };
    const std::tuple<long, bool, bool> fit{std::ranges::count_if(setup.cuts, reached), clamping.suits(setup.machine),
                                           in_turn(clamping, places, number)};
    if (fit > best_fit) std::tie(best, best_fit) = std::pair(id, fit);
  }
  return best;
}

/// Gives cuts from `next` on the first tools that can cut and that leave the magazine room for the rest.
bool choose_tools(const Part& part, const Equipment& equipment, Setup& setup, std::size_t next,
                  std::vector<ToolId>& loaded, int& tries) {
  if (!fit_magazine(equipment, setup.machine, loaded)) return false;
  if (next == setup.cuts.size()) return true;
  Cut& cut = setup.cuts[next];
  const Operation& operation = part.operations[cut.operation];
  if (cut.tool || operation.tools.empty()) return choose_tools(part, equipment, setup, next + 1, loaded, tries);
  for (const ToolId tool : operation.tools) {
    if (!can_cut(equipment, operation, setup.machine, tool) || --tries < 0) continue;
    const bool added = !contains(loaded, tool);
    if (added) loaded.push_back(tool);
    cut.tool = tool;
    if (choose_tools(part, equipment, setup, next + 1, loaded, tries)) return true;
    if (added) loaded.pop_back();
  }
  cut.tool = {};
  return false;
}

}  // namespace

void complete_plan(const Part& part, const Equipment& equipment, Plan& plan) {
  const Places places = first_places(part, plan);
  for (int s = 0; s < count_of(plan); ++s) {
    Setup& setup = plan[s];
    if (!setup.clamping) setup.clamping = fitting_clamping(part, places, setup, s);
    std::vector<ToolId> loaded = tools_of(part, setup);
    int tries = 1'000'000;
    if (setup.cuts.size() <= part.operations.size()) choose_tools(part, equipment, setup, 0, loaded, tries);
    choose_directions(part, equipment, setup);
    for (Cut& cut : setup.cuts) {
      const Operation& operation = part.operations[cut.operation];
      if (!cut.direction && !operation.directions.empty()) cut.direction = operation.directions[0];
      if (cut.tool || operation.tools.empty()) continue;
      const auto will_do = [&](ToolId tool) { return can_cut(equipment, operation, setup.machine, tool); };
      const auto found = std::ranges::find_if(operation.tools, will_do);
      cut.tool = found == operation.tools.end() ? operation.tools[0] : *found;
    }
  }
}

}  // namespace shoptwin
