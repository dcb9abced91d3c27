// The tools that a step needs, and those that a machine has in its magazine.

#include <fmt/format.h>

#include "planner/core/words.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/load/reading.hpp"

namespace shoptwin {
namespace {

/// Each tool once. A cell of a table may name several.
std::vector<ToolId> read_tool_list(const Reading& reading, const Value& list) {
  std::vector<ToolId> tools;
  for (const Value& item : list.items()) {
    for (const ToolId tool :
         ids_in<ToolId>(item.text().value_or(""), item.origin(), reading.tools, reading.problems())) {
      if (!contains(tools, tool)) {
        tools.push_back(tool);
      } else {
        reading.problems().warning(item.origin(), "{}: {} is listed twice, but counts only once; remove one",
                                   list.key(), in_quotes(reading.shop.tools[tool].name));
      }
    }
  }
  return tools;
}

std::vector<SetTool> read_tool_set(const Reading& reading, const Value& set) {
  std::vector<SetTool> tools;
  if (!set.is(Node::Kind::map)) {
    for (const ToolId tool : read_tool_list(reading, set)) tools.push_back({tool});
    return tools;
  }
  for (const Value& entry : set.entries()) {
    if (entry.is(Node::Kind::blank))
      entry.refuse("has no time; give every tool of the set one, or write them as a list");
    if (const auto tool = entry.key_id<ToolId>(reading.tools)) tools.push_back({tool, entry.random_duration()});
  }
  return tools;
}

/// People who list a program's tools under `tools` would get a plan that loads just one of them.
void warn_of_candidates(Reading& reading, const Value& step, const Operation& operation) {
  const bool is_confirmed = step["any_tool"].flag().value_or(false);
  if (operation.tools.size() < 2) {
    if (is_confirmed && !step["any_tool"].is_recorded())
      step["any_tool"].warn_of_no_effect("unless `tools` lists several; remove it");
    return;
  }
  // A table asks about its own cells, and names its own settings.
  if (is_confirmed || step["tools"].is_recorded()) return;
  reading.unconfirmed_tools.push_back(step["tools"].origin());
}

void check_pockets(const Shop& shop, GroupId id, const Value& entry) {
  const MachineGroup& group = shop.machines[id];
  const std::optional<int> left = shop.pockets_left(id);
  if (!left || !group.magazine) return;
  int loaded = 0;
  for (const ToolId tool : group.loaded) loaded += shop.pockets_for(id, tool);
  const int resident = *group.magazine - *left;
  const auto has_sisters = [&](ToolId tool) { return shop.tools[tool].sisters > 0; };
  const auto refuse = [&](const Value& list, std::string_view which, int pockets, bool with_sisters) {
    list.problems().error(
        list.node().key_origin(),
        "the {} tools of {} take {}{}, but its `magazine` has {}; list fewer, or give it more pockets", which,
        group.name, counted(pockets, "pocket"), with_sisters ? " with their sisters" : "", *group.magazine);
  };
  const bool resident_sisters = std::ranges::any_of(group.resident, has_sisters);
  if (*left < 0) {
    refuse(entry["resident"], "resident", resident, resident_sisters);
  } else if (loaded > *left) {
    refuse(entry["loaded"], resident > 0 ? "resident and loaded" : "loaded", resident + loaded,
           resident_sisters || std::ranges::any_of(group.loaded, has_sisters));
  }
}

/// Each machine that begins with a counted tool needs a copy of its own.
void check_copies(const Shop& shop, const std::vector<Value>& entries) {
  Table<ToolId, int> with_resident(shop.tools.size());
  Table<ToolId, int> with_loaded(shop.tools.size());
  for (const GroupId id : shop.machines.ids()) {
    const MachineGroup& group = shop.machines[id];
    const auto check = [&](const char* key, ToolId tool, int& machines, std::optional<int> copies) {
      const bool had_enough = machines <= copies;
      machines += group.count;
      if (!copies || !had_enough || machines <= *copies) return;
      const Value list = entries[id.index()][key];
      list.problems().error(list.node().key_origin(),
                            "tool {} is {} in {}, but its `count` leaves {} for them; raise that, or list it for fewer",
                            shop.tools[tool].name, key, counted(machines, "machine"), *copies);
    };
    for (const ToolId tool : group.resident) check("resident", tool, with_resident[tool], shop.tools[tool].count);
    for (const ToolId tool : group.loaded) check("loaded", tool, with_loaded[tool], shop.tools[tool].movable());
  }
}

}  // namespace

void read_tools(Reading& reading, const Value& step, Operation& operation) {
  read_program(reading, step, operation);
  if (step["program"]) return warn_of_candidates(reading, step, operation);
  operation.tools = read_tool_list(reading, step["tools"]);
  const Value set = step["tool_set"];
  operation.tool_set = read_tool_set(reading, set);
  if (!operation.tool_set.empty() && !operation.tools.empty()) {
    set.refuse(
        "does not go with `tools`; keep `tool_set` if the step needs all of them, or `tools` if any one will do");
  } else if (count_of(operation.tool_set) > limits::kToolsInSet) {
    set.refuse(fmt::format("has more than {} tools, the limit; split the step", limits::kToolsInSet));
  } else {
    warn_of_candidates(reading, step, operation);
  }
}

void warn_of_unconfirmed_tools(const Reading& reading) {
  const std::vector<Origin>& places = reading.unconfirmed_tools;
  if (places.empty()) return;
  reading.problems().warning(
      places.front(),
      "`tools` lists several tools here{}, which means that any one of them will do; if the step needs them all, write "
      "`tool_set` instead, and otherwise add `any_tool: true`",
      places.size() > 1 ? fmt::format(" and in {}", counted(count_of(places) - 1, "more step")) : "");
}

void read_magazines(Reading& reading) {
  Shop& shop = reading.shop;
  const std::vector<Value> entries = reading.root["machines"].entries();
  for (const GroupId id : shop.machines.ids()) {
    const Value& entry = entries[id.index()];
    MachineGroup& group = shop.machines[id];
    const RandomDuration tool_load_time = entry["tool_load_time"].random_duration();
    std::vector<ToolId> resident = read_tool_list(reading, entry["resident"]);
    std::vector<ToolId> loaded = read_tool_list(reading, entry["loaded"]);
    if (group.charge) continue;
    if (entry["tool_load_time"]) group.tool_load_time = tool_load_time;
    if (group.unlimited) {
      for (const char* key : {"resident", "loaded"}) {
        if (!entry[key].items().empty())
          entry[key].refuse("does not go with `count: unlimited`, where each lot gets an empty machine; remove it");
      }
      continue;
    }
    std::erase_if(loaded, [&](ToolId tool) { return contains(resident, tool); });
    for (const ToolId tool : resident) shop.tools[tool].resident_machines += group.count;
    group.resident = std::move(resident);
    group.loaded = std::move(loaded);
  }
  check_copies(shop, entries);
  for (const GroupId id : shop.machines.ids()) check_pockets(shop, id, entries[id.index()]);
}

}  // namespace shoptwin
