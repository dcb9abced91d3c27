#include "scenarios/experiment/resident_advice.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "planner/core/sorting.hpp"
#include "planner/model/tool_rules.hpp"
#include "scenarios/experiment/planned_setups.hpp"
#include "scenarios/experiment/planning.hpp"
#include "sim/engine/simulate.hpp"

namespace shoptwin {
namespace {

using Advice = MagazineTool::Advice;
/// For each group, the tools that become resident.
using NewResidents = Table<GroupId, std::vector<ToolId>>;

/// The trials take a quarter, a half and all of each group's candidates, and the single best one.
constexpr std::array kTrialShares{0.0, 0.25, 0.5, 1.0};
constexpr int kMostTrialReplications = 5;
/// A larger run gets fewer replications, so that a report stays quick. This counts lots that ended a setup.
constexpr std::int64_t kTrialOperations = 10'000;
/// Fewer loads are no gain if orders take longer by more than this share, as when a pool has no room for more pallets.
constexpr double kToleratedDelay = 0.01;

void make_resident(Equipment& equipment, GroupId machine, ToolId tool) {
  equipment.machines[machine].resident.push_back(tool);
  equipment.tools[tool].resident_machines += equipment.machines[machine].count;
}

void undo_resident(Equipment& equipment, GroupId machine) {
  MachineGroup& group = equipment.machines[machine];
  equipment.tools[group.resident.back()].resident_machines -= group.count;
  group.resident.pop_back();
}

/// The tools that are `loaded` at the start must fit beside the resident ones. The first count as unused longest.
void fit_loaded(Equipment& equipment, GroupId machine) {
  std::vector<ToolId>& loaded = equipment.machines[machine].loaded;
  std::erase_if(loaded, [&](ToolId tool) { return equipment.is_resident(machine, tool); });
  while (!loaded.empty() && !fit_magazine(equipment, machine, loaded)) loaded.erase(loaded.begin());
}

Shop with_residents(Shop shop, const NewResidents& residents) {
  for (const GroupId id : residents.ids()) {
    for (const ToolId tool : residents[id]) make_resident(shop, id, tool);
  }
  for (const GroupId id : residents.ids()) {
    if (!residents[id].empty()) fit_loaded(shop, id);
  }
  return shop;
}

/// The means of the replications that are tried.
struct TrialFigures {
  Table<GroupId, double> loads;
  double flow_s = 0;
  double tardiness_s = 0;

  void add(const Outcome& outcome, int replications) {
    loads.resize(outcome.machines.size());
    for (const GroupId id : loads.ids())
      loads[id] += static_cast<double>(outcome.machines[id].tool_loads) / replications;
    flow_s += (outcome.flow_s + outcome.open_flow_s) / replications;
    tardiness_s += outcome.tardiness_s / replications;
  }
  bool delays_orders(const TrialFigures& before) const {
    return flow_s > (1 + kToleratedDelay) * before.flow_s || tardiness_s > (1 + kToleratedDelay) * before.tardiness_s;
  }
};

class ResidentAdviser {
 public:
  explicit ResidentAdviser(const Run& run)
      : run_(run), shop_(run.shop()), tool_lists_(shop_.machines.size()), candidates_(shop_.machines.size()) {
    for_each_setup_in_use(run, [&](const Product& part, const Setup& setup) {
      std::vector<ToolId> tools = tools_of(part, setup);
      for (const ToolId tool : tools) users_[tool].insert(setup.machine);
      tool_lists_[setup.machine].insert(std::move(tools));
    });
    const std::int64_t operations = std::max<std::int64_t>(1, run.results.outcomes.begin()->second.operations);
    const int most = run.scenario().has_chance ? std::min(kMostTrialReplications, run.results.replications()) : 1;
    advice_.trial_replications = static_cast<int>(std::clamp<std::int64_t>(kTrialOperations / operations, 1, most));
    for (const auto& [number, outcome] : run.results.outcomes) {
      if (count_of(replications_) == advice_.trial_replications) break;
      replications_.push_back(number);
      before_.add(outcome, advice_.trial_replications);
    }
  }

  ResidentAdvice advise() && {
    measure_tools();
    Equipment with_candidates = shop_;
    for (MagazineAdvice& magazine : advice_.magazines) find_candidates(magazine, with_candidates);
    NewResidents chosen = best_of_trials();
    // The groups' choices come from different trials, and may harm each other.
    for (const GroupId id : chosen.ids()) {
      if (!chosen[id].empty() && gain_of(chosen, id) <= 0) return std::move(advice_);
    }
    take(chosen);
    return std::move(advice_);
  }

 private:
  void measure_tools() {
    std::map<std::pair<GroupId, ToolId>, ToolUse> sums;
    for (const auto& [number, outcome] : run_.results.outcomes) {
      for (const ToolUse& use : outcome.tool_uses) {
        ToolUse& sum = sums[{use.machine, use.tool}];
        sum.lots += use.lots;
        sum.loads += use.loads;
      }
    }
    const auto mean = [&](std::int64_t sum) { return static_cast<double>(sum) / run_.results.replications(); };
    std::vector<MagazineAdvice>& magazines = advice_.magazines;
    for (const auto& [key, sum] : sums) {
      const auto [machine, tool] = key;
      if (shop_.machines[machine].unlimited) continue;
      if (magazines.empty() || magazines.back().machine != machine) magazines.push_back({machine, {}});
      const int pockets =
          shop_.is_resident(machine, tool) ? shop_.tools[tool].resident_copies() : shop_.tools[tool].copies_loaded();
      magazines.back().tools.push_back({tool, mean(sum.lots), mean(sum.loads), pockets});
    }
    for (MagazineAdvice& magazine : magazines) {
      sort_stably(magazine.tools, {}, [](const MagazineTool& one) { return std::pair(-one.lots, -one.loads); });
      count_pockets(magazine);
      magazine.loads_before = before_.loads[magazine.machine];
    }
  }

  void count_pockets(MagazineAdvice& magazine) const {
    int resident = 0;
    for (const ToolId tool : shop_.machines[magazine.machine].resident) resident += shop_.tools[tool].resident_copies();
    magazine.largest_setup = magazine.all_tools = resident;
    for (const std::vector<ToolId>& tools : tool_lists_[magazine.machine])
      magazine.largest_setup =
          std::max(magazine.largest_setup, resident + pockets_needed(shop_, magazine.machine, tools));
    for (const MagazineTool& one : magazine.tools) magazine.all_tools += shop_.pockets_for(magazine.machine, one.tool);
  }

  /// Whether each machine in which the tool is resident has a copy, and so has each other group that needs one.
  bool has_enough_copies(const Equipment& equipment, ToolId tool) {
    const Tool& spec = equipment.tools[tool];
    if (!spec.count) return true;
    int wanted = 0;
    for (const GroupId id : equipment.machines.ids()) {
      if (equipment.is_resident(id, tool)) continue;
      const MachineGroup& group = equipment.machines[id];
      wanted += contains(group.loaded, tool) ? group.count : users_[tool].contains(id) ? 1 : 0;
    }
    return spec.resident_machines <= *spec.count && spec.movable() >= wanted;
  }

  bool has_room(const Equipment& equipment, GroupId machine) const {
    return equipment.pockets_left(machine).value_or(0) >= 0 &&
           std::ranges::all_of(tool_lists_[machine], [&](const std::vector<ToolId>& tools) {
             return fit_magazine(equipment, machine, tools);
           });
  }

  /// They are made resident in `equipment`, so that later groups see which copies are left.
  void find_candidates(MagazineAdvice& magazine, Equipment& equipment) {
    const GroupId id = magazine.machine;
    for (MagazineTool& one : magazine.tools) {
      if (shop_.is_resident(id, one.tool)) {
        one.advice = Advice::is_resident;
      } else if (one.loads > first_loads(id, one.tool)) {
        make_resident(equipment, id, one.tool);
        one.advice = !has_enough_copies(equipment, one.tool) ? Advice::too_few_copies
                     : !has_room(equipment, id)              ? Advice::no_room
                                                             : Advice::no_gain;
        one.advice == Advice::no_gain ? candidates_[id].push_back(one.tool) : undo_resident(equipment, id);
      }
    }
  }

  /// What it takes to get the tool into each of the group's machines once.
  int first_loads(GroupId machine, ToolId tool) const {
    const MachineGroup& group = shop_.machines[machine];
    return contains(group.loaded, tool) ? 0 : group.count * shop_.tools[tool].copies_loaded();
  }

  /// None if the plans are not valid that way, or the shop cannot finish its work.
  std::optional<TrialFigures> simulate_with(const NewResidents& residents) const {
    const Shop shop = with_residents(shop_, residents);
    // A counted tool takes more pockets here if another group leaves it more copies than when it was a candidate.
    for (const GroupId id : shop.machines.ids()) {
      if (!has_room(shop, id)) return std::nullopt;
    }
    RouteBook book(shop, RouteBook::Alternates::always);
    const Schedule schedule = schedule_of(run_, book);
    TrialFigures figures;
    for (const int number : replications_) {
      const Replication one = simulate(book, schedule, {run_.scenario().seed, number});
      if (one.ending != Replication::Ending::finished) return std::nullopt;
      figures.add(one.outcome, count_of(replications_));
    }
    return figures;
  }

  const std::optional<TrialFigures>& trial(const NewResidents& residents) {
    const auto [entry, is_new] = trials_.try_emplace(residents);
    if (is_new) entry->second = simulate_with(residents);
    return entry->second;
  }

  /// The loads that one group saves. The simulation gives it its resident tools for nothing, but somebody has to put
  /// them in, so that is taken off.
  double gain_of(const NewResidents& residents, GroupId machine) {
    const std::optional<TrialFigures>& after = trial(residents);
    if (!after || after->delays_orders(before_)) return 0;
    double gain = before_.loads[machine] - after->loads[machine];
    for (const ToolId tool : residents[machine]) gain -= first_loads(machine, tool);
    // Means of whole numbers are not exact.
    constexpr double kRounding = 1e-6;
    return gain - kRounding;
  }

  NewResidents best_of_trials() {
    NewResidents best(shop_.machines.size());
    Table<GroupId, double> gains(shop_.machines.size());
    for (const double share : kTrialShares) {
      NewResidents some = candidates_;
      for (std::vector<ToolId>& tools : some) {
        if (!tools.empty()) tools.resize(std::max(1, static_cast<int>(share * count_of(tools))));
      }
      for (const GroupId id : some.ids()) {
        if (some[id].empty()) continue;
        if (const double gain = gain_of(some, id); gain > gains[id])
          std::tie(best[id], gains[id]) = std::pair(some[id], gain);
      }
    }
    return best;
  }

  void take(const NewResidents& chosen) {
    if (std::ranges::all_of(chosen, &std::vector<ToolId>::empty)) return;
    const Shop changed = with_residents(shop_, chosen);
    const auto names = [&](const std::vector<ToolId>& tools) {
      std::vector<Node> items;
      for (const ToolId tool : tools) items.push_back(Node::of(shop_.tools[tool].name));
      return Node::list(std::move(items));
    };
    std::vector<Node> machines;
    for (MagazineAdvice& magazine : advice_.magazines) {
      const GroupId id = magazine.machine;
      if (chosen[id].empty()) continue;
      magazine.loads_after = trial(chosen)->loads[id];
      for (const ToolId tool : chosen[id]) magazine.first_loads += first_loads(id, tool);
      for (MagazineTool& one : magazine.tools) {
        if (contains(chosen[id], one.tool)) one.advice = Advice::make_resident;
      }
      const MachineGroup& group = changed.machines[id];
      std::vector<Node> keys{names(group.resident).as("resident")};
      if (group.loaded != shop_.machines[id].loaded) keys.push_back(names(group.loaded).as("loaded"));
      machines.push_back(Node::map(std::move(keys)).as(group.name));
    }
    advice_.overlay = Node::map({Node::map(std::move(machines)).as("machines")});
  }

  const Run& run_;
  const Shop& shop_;
  Table<GroupId, std::set<std::vector<ToolId>>> tool_lists_;  ///< Of the setups that can run on each group.
  std::map<ToolId, std::set<GroupId>> users_;
  NewResidents candidates_;
  std::vector<int> replications_;
  TrialFigures before_;
  std::map<std::vector<std::vector<ToolId>>, std::optional<TrialFigures>> trials_;
  ResidentAdvice advice_;
};

}  // namespace

std::vector<ToolId> MagazineAdvice::with(MagazineTool::Advice advice) const {
  std::vector<ToolId> some;
  for (const MagazineTool& one : tools) {
    if (one.advice == advice) some.push_back(one.tool);
  }
  return some;
}

ResidentAdvice resident_advice(const Run& run) {
  if (!run.has_results() || std::ranges::none_of(run.shop().machines, &MachineGroup::keeps_tools)) return {};
  return ResidentAdviser(run).advise();
}

}  // namespace shoptwin
