#include "planner/search/reuse.hpp"

#include <map>
#include <set>

#include "planner/core/sorting.hpp"
#include "planner/search/money_tariff.hpp"
#include "planner/search/overlap.hpp"

namespace shoptwin {
namespace {

/// Of so many installations every combination is tried. Of more, only none, all, and each of the longest few alone.
constexpr std::size_t kMostCombined = 3;
constexpr std::size_t kMostTriedAlone = 6;

using Installations = std::vector<Installation>;

bool is_of_tool(const Installation& one) { return one.resource.kind == ResourceId::Kind::tool; }

bool is_there_at_start(const Installation& one) { return is_of_tool(one) && one.time == kNoTime; }

Duration time_of_all(const Installations& some) {
  Duration sum{};
  for (const Installation& one : some) sum += one.time;
  return sum;
}

/// The first is the empty set, and the last has them all.
std::vector<Installations> sets_to_try(const Installations& all) {
  std::vector<Installations> sets(1);
  if (all.size() <= kMostCombined) {
    for (const Installation& one : all) {
      for (std::size_t without = 0, known = sets.size(); without < known; ++without)
        sets.emplace_back(Installations(sets[without])).push_back(one);
    }
    return sets;
  }
  // A part can have many tools, so those on one machine are tried together.
  std::vector<Installations> alone;
  for (const Installation& one : all) {
    if (alone.empty() || !is_of_tool(one) || !is_of_tool(alone.back()[0]) || alone.back()[0].machine != one.machine)
      alone.emplace_back();
    alone.back().push_back(one);
  }
  sort_stably(alone, std::greater(), time_of_all);
  for (std::size_t place = 0; alone.size() > 1 && place < std::min(alone.size(), kMostTriedAlone); ++place)
    sets.push_back(alone[place]);
  sets.push_back(all);
  return sets;
}

/// What the installations add to the goal's value at the least, if each is done once.
double least_for_all(const Part& part, const Equipment& equipment, const Goal& goal, const Installations& some) {
  if (goal.objective == Objective::time) return bound_with_overlap(part, equipment, seconds(time_of_all(some)));
  double money = 0;
  for (const Installation& one : some) money += seconds(one.time) * least_changeover_rate(part, equipment, one.machine);
  return money_bound_with_overlap(part, equipment, money);
}

/// The same for only those of them that every plan needs.
double least_for_tools_among(const Part& part, const Equipment& equipment, const Goal& goal,
                             const Installations& some) {
  const double time_s = least_tool_loads_among(part, some);
  if (goal.objective == Objective::time || time_s == 0) return bound_with_overlap(part, equipment, time_s);
  double rate = HUGE_VAL;
  for (const Installation& one : some) rate = std::min(rate, least_changeover_rate(part, equipment, one.machine));
  return money_bound_with_overlap(part, equipment, time_s * rate);
}

using Users = std::map<Installation, std::set<OperationId>>;

void add_users_of_tools(const Part& part, const Equipment& equipment, Users& users) {
  for (const OperationId id : part.operations.ids()) {
    const Operation& operation = part.operations[id];
    for (const MachineOption& on : operation.machines) {
      const MachineGroup& group = equipment.machines[on.machine];
      if (group.unlimited || !group.tool_load_time) continue;
      const Duration for_a_copy = group.tool_load_time->mean();
      const auto add = [&](ToolId tool) {
        const Duration time = group.paced(equipment.pockets_for(on.machine, tool) * for_a_copy);
        if (time == kNoTime) return;
        users[{on.machine, ToolNeed{tool}.resource(), contains(group.loaded, tool) ? kNoTime : time}].insert(id);
      };
      operation.for_each_tool({}, add);
      std::ranges::for_each(operation.tools, add);
    }
  }
}

}  // namespace

std::vector<Installation> shareable_installations(const Part& part, const Equipment& equipment, const Goal& goal) {
  // A search at the optimizer's prices only proposes plans, which the simulation then judges.
  if (!goes_by_seconds(goal.objective) || goal.prices) return {};
  Users users;
  add_users_of_tools(part, equipment, users);
  for (const ClampingId clamping : part.clampings.ids()) {
    for (const OperationId id : part.operations.ids()) {
      if (!part.fixture_of(clamping) || !part.reaches(id, clamping)) continue;
      for (const MachineOption& on : part.operations[id].machines) {
        if (!part.clampings[clamping].suits(on.machine) || equipment.machines[on.machine].unlimited) continue;
        const CompiledSetup bare(part, equipment, {on.machine, clamping, {}});
        for (const Claim& claim : bare.claims) {
          if (claim.installing)
            users[{on.machine, claim.resource, bare.group->paced(claim.installing->time->mean())}].insert(id);
        }
      }
    }
  }
  Installations shareable;
  for (const auto& [installation, operations] : users) {
    if (operations.size() > 1 || is_there_at_start(installation)) shareable.push_back(installation);
  }
  return shareable;
}

double least_tool_loads_among(const Part& part, const std::vector<Installation>& installations) {
  std::map<std::pair<GroupId, ResourceId>, Duration> times;
  for (const Installation& one : installations) times[{one.machine, one.resource}] = one.time;
  std::map<ToolId, Duration> least;
  for (const OperationId id : part.operations.ids()) {
    const Operation& operation = part.operations[id];
    if (std::ranges::any_of(part.one_of, [&](const auto& group) { return contains(group, id); })) continue;
    operation.for_each_tool(operation.tools.size() == 1 ? operation.tools[0] : ToolId(), [&](ToolId tool) {
      Duration shortest = kNever;
      for (const MachineOption& on : operation.machines)
        shortest = std::min(shortest, times[{on.machine, ToolNeed{tool}.resource()}]);
      least[tool] = std::max(least[tool], shortest);
    });
  }
  Duration sum{};
  for (const auto& [tool, time] : least) sum += time;
  return seconds(sum);
}

Planned plan_with_reuse(const Part& part, const Equipment& equipment, const Goal& goal, SearchSettings settings,
                        const std::function<Planned(const Goal&, const SearchSettings&)>& search) {
  Installations all;
  Installations at_start;
  for (const Installation& one : shareable_installations(part, equipment, goal))
    (is_there_at_start(one) ? at_start : all).push_back(one);
  const std::vector<Installations> sets = sets_to_try(all);
  if (settings.time_limit) *settings.time_limit /= count_of(sets);
  Planned best;
  double least = HUGE_VAL;
  double bound = HUGE_VAL;
  for (const Installations& set : sets) {
    Goal with_set = goal;
    with_set.taken_as_done = set;
    with_set.taken_as_done.insert(with_set.taken_as_done.end(), at_start.begin(), at_start.end());
    Planned planned = search(with_set, settings);
    if (planned.status != Planned::Status::planned) return planned;
    // Any plan installs some set at least once, so it takes no less than that set's bound and times together. Unless
    // all sets are tried, only the last one's bound holds for every plan.
    const bool are_all_tried = all.size() <= kMostCombined;
    const double with_paid = planned.lower_bound + (are_all_tried ? least_for_all(part, equipment, goal, set)
                                                                  : least_for_tools_among(part, equipment, goal, set));
    bound = are_all_tried ? std::min(bound, with_paid) : with_paid;
    // The sets are too coarse to say which machine has the tools that a setup needs.
    if (goal.objective == Objective::time && (!at_start.empty() || std::ranges::any_of(all, is_of_tool)))
      shorten_by_overlap(part, equipment, goal.lot_size, planned.plan);
    if (const double value = measure(part, equipment, goal, planned.plan).value(goal.objective); value < least) {
      least = value;
      best = std::move(planned);
    }
  }
  best.optimal = meets_bound(part, goal, least, bound) || best.optimal;
  best.lower_bound = best.optimal ? least : bound;
  return best;
}

}  // namespace shoptwin
