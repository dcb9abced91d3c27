#include "scenarios/decide/one_more.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "planner/model/steps.hpp"
#include "planner/model/tool_rules.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/overlay.hpp"
#include "scenarios/experiment/pocket_use.hpp"
#include "scenarios/load/more_of.hpp"

namespace shoptwin {
namespace {

constexpr std::string_view kWithPocket = "pocket";

Node setting(const char* section, const std::string& name, const char* key, int value) {
  return Node::map({Node::map({Node::map({Node::of(std::to_string(value)).as(key)}).as(name)}).as(section)});
}

template <class Test>
bool has_step_that(const Shop& shop, Test test) {
  return std::ranges::any_of(shop.parts, [&](const Part& part) { return std::ranges::any_of(part.operations, test); });
}

template <class Test>
bool in_any_replication(const Run& run, Test test) {
  return std::ranges::any_of(run.results.outcomes, [&](const auto& numbered) { return test(numbered.second); });
}

class UnpricedOptions {
 public:
  explicit UnpricedOptions(const Run& base)
      : base_(base), shop_(base.shop()), options_(one_more_of_each(base.scenario())) {}

  std::vector<Option> all() && {
    for (const GroupId id : shop_.machines.ids()) {
      equip_new_machine(shop_.machines[id]);
      add_pallet(shop_.machines[id]);
      add_pockets(id);
    }
    const bool has_tooling = describes_tooling();
    for (const ToolId id : shop_.tools.ids()) {
      make_room_for_copy(id);
      if (has_tooling || names_sisters(id)) add_sister(id);
    }
    for (const CrewId id : shop_.crews.ids()) add_team(id);
    return std::move(options_);
  }

 private:
  /// Null if there is none.
  Option* find(std::string_view kind, const std::string& name) {
    const auto found = std::ranges::find(options_, fmt::format("{}.{}", kind, name), &Option::name);
    return found != options_.end() ? &*found : nullptr;
  }

  void add(std::string_view kind, int more, const std::string& name, Node overlay) {
    const std::string number = more > 1 ? fmt::format("+{}", more) : "";
    options_.push_back({fmt::format("{}{}.{}", kind, number, name), 0, std::move(overlay)});
  }

  /// Each machine of a group begins with the same tools, so a new one needs copies of those that are counted.
  void equip_new_machine(const MachineGroup& group) {
    Option* option = find("machines", group.name);
    if (option == nullptr) return;
    const auto bring = [&](const Tool& tool, int copies) {
      if (tool.count)
        option->overlay = lay_over(option->overlay, setting("tools", tool.name, "count", *tool.count + copies));
    };
    for (const ToolId id : group.resident) bring(shop_.tools[id], shop_.tools[id].resident_copies());
    for (const ToolId id : group.loaded) bring(shop_.tools[id], 1);
    // With a `count`, each further copy can be one more sister, which needs a pocket.
    Equipment changed = shop_;
    for (const ToolId id : group.loaded) {
      if (changed.tools[id].count) ++*changed.tools[id].count;
    }
    if (!group.loaded.empty()) add_pockets_for(changed, option->overlay);
  }

  void add_pallet(const MachineGroup& group) {
    if (group.pool > 0 && group.pool < limits::kPool)
      add("pallets", 1, group.name, setting("machines", group.name, "pool", group.pool + 1));
  }

  /// One pocket seldom lets the tools of another pallet in, so a magazine that holds all the tools is tried too.
  void add_pockets(GroupId id) {
    const MachineGroup& group = shop_.machines[id];
    if (!group.magazine || !is_short_of_pockets(id)) return;
    std::vector<ToolId> tools = group.loaded;
    for (const auto& [number, outcome] : base_.results.outcomes) {
      for (const ToolUse& use : outcome.tool_uses) {
        if (use.machine == id && !contains(tools, use.tool)) tools.push_back(use.tool);
      }
    }
    const int for_all = pockets_needed(shop_, id, tools) - shop_.pockets_left(id).value_or(0);
    const auto add_so_many = [&](int more) {
      add("pockets", more, group.name, setting("machines", group.name, "magazine", *group.magazine + more));
    };
    // Where all fit, tools were loaded again only because other machines had fetched them.
    if (for_all >= 1) add_so_many(1);
    if (for_all > 1) add_so_many(for_all);
  }

  bool is_short_of_pockets(GroupId id) const {
    const auto has_waited = [&](const TimeAccount& one) { return time_spent(one, Cause::pocket, id) > kNoTime; };
    const auto has_stopped = [&](const UnmannedPeriods& one) {
      return one.machine == id && one.end == UnmannedEnd::pockets;
    };
    return std::ranges::any_of(base_.results.accounts, has_waited) ||
           in_any_replication(base_, [&](const Outcome& outcome) {
             return pocket_use(shop_, id, outcome).loaded_again > 0 ||
                    std::ranges::any_of(outcome.unmanned_periods, has_stopped);
           });
  }

  /// A shop that says nothing of its magazines' contents may have machines that cannot use sisters at all.
  bool describes_tooling() const {
    return std::ranges::any_of(shop_.machines, &MachineGroup::keeps_tools) ||
           std::ranges::any_of(shop_.tools, [](const Tool& tool) { return tool.sisters > 0; }) ||
           has_step_that(shop_, [](const Operation& step) { return !step.tool_set.empty(); });
  }

  bool names_sisters(ToolId id) const {
    const Node* tools = base_.scenario().document.root().find("tools");
    const Node* tool = tools != nullptr ? tools->find(shop_.tools[id].name) : nullptr;
    return tool != nullptr && tool->find("sisters") != nullptr;
  }

  void add_sister(ToolId id) {
    const auto wears_out = [&](const Outcome& outcome) {
      const auto has_stopped = [&](const UnmannedPeriods& one) {
        return one.end == UnmannedEnd::worn_tool && ToolId(one.subject) == id;
      };
      return outcome.tools_replaced[id] > 0 || std::ranges::any_of(outcome.unmanned_periods, has_stopped);
    };
    if (shop_.tools[id].sisters == limits::kSisters || !in_any_replication(base_, wears_out)) return;
    Equipment changed = shop_;
    Tool& tool = changed.tools[id];
    Node overlay = setting("tools", tool.name, "sisters", ++tool.sisters);
    if (tool.count) {
      *tool.count += std::max(1, tool.resident_machines);
      overlay = lay_over(overlay, setting("tools", tool.name, "count", *tool.count));
    }
    const bool needs_pocket = add_pockets_for(changed, overlay);
    add(needs_pocket ? fmt::format("sisters+{}", kWithPocket) : "sisters", 1, tool.name, std::move(overlay));
  }

  /// Where the `count` is too low for all the sisters, one more copy takes one more pocket.
  void make_room_for_copy(ToolId id) {
    const Tool& tool = shop_.tools[id];
    Option* option = tool.sisters > 0 && tool.count ? find("tools", tool.name) : nullptr;
    if (option == nullptr) return;
    Equipment changed = shop_;
    changed.tools[id].count = *tool.count + 1;
    if (add_pockets_for(changed, option->overlay)) option->name = fmt::format("tools+{}.{}", kWithPocket, tool.name);
  }

  /// Enlarges the magazines that would no longer hold their first tools, or those of a setup, with the changed tools.
  /// False if there are none.
  bool add_pockets_for(const Equipment& changed, Node& overlay) const {
    Table<GroupId, int> needed;
    for (const GroupId id : shop_.machines.ids()) needed.add(pockets_needed(changed, id, shop_.machines[id].loaded));
    const auto note = [&](PartId part, const Plan& plan) {
      for (const Setup& setup : plan) {
        const int pockets = pockets_needed(changed, setup.machine, tools_of(shop_.parts[part], setup));
        needed[setup.machine] = std::max(needed[setup.machine], pockets);
      }
    };
    for (const auto& [part, used] : base_.plans.of_parts) note(part, used.plan);
    for (const auto& [order, used] : base_.plans.of_orders) note(shop_.orders[order].part, used.plan);
    bool has_added = false;
    for (const GroupId id : shop_.machines.ids()) {
      const MachineGroup& group = shop_.machines[id];
      const int lacking = needed[id] - changed.pockets_left(id).value_or(needed[id]);
      if (lacking <= 0) continue;
      overlay = lay_over(overlay, setting("machines", group.name, "magazine", *group.magazine + lacking));
      has_added = true;
    }
    return has_added;
  }

  /// Where a step needs several people at once, one more of them may gain nothing.
  void add_team(CrewId id) {
    int team = 1;
    for (const Product& part : shop_.parts) {
      for (const Operation& step : part.operations) {
        const auto has_crew = [&](const MachineOption& on) { return contains(shop_.machines[on.machine].crew, id); };
        if (step.people > team &&
            (step.crew.empty() ? std::ranges::any_of(step.machines, has_crew) : contains(step.crew, id)))
          team = step.people;
      }
    }
    const Crew& crew = shop_.crews[id];
    if (team > 1 && crew.count + team <= limits::kCount)
      add("crews", team, crew.name, overlay_with_more(base_.scenario(), "crews", crew.name, team));
  }

  const Run& base_;
  const Shop& shop_;
  std::vector<Option> options_;
};

}  // namespace

std::vector<Option> unpriced_options(const Run& base) { return UnpricedOptions(base).all(); }

std::string unpriced_option_text(const std::string& name) {
  const std::string thing = name.substr(name.find('.') + 1);
  const std::string head = name.substr(0, name.find('.'));
  const std::string kind = head.substr(0, head.find('+'));
  const std::string added = head.substr(std::min(head.size(), kind.size() + 1));
  const char* with_pocket = added == kWithPocket ? " with a pocket for it" : "";
  if (kind == "crews")
    return added.empty() ? "one more person in " + thing : fmt::format("{} more people in {}", added, thing);
  if (kind == "pockets")
    return added.empty() ? "one more pocket in " + thing : fmt::format("{} more pockets in {}", added, thing);
  if (kind == "pallets") return "one more pallet in " + thing;
  if (kind == "sisters") return fmt::format("one more sister of tool {}{}", thing, with_pocket);
  if (kind == "tools") return fmt::format("one more tool {}{}", thing, with_pocket);
  return (kind == "fixtures" ? "one more fixture " : "one more ") + thing;
}

}  // namespace shoptwin
