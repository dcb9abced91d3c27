#include "scenarios/load/options.hpp"

#include <algorithm>

#include "scenarios/document/limits.hpp"
#include "scenarios/document/overlay.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/load/more_of.hpp"
#include "scenarios/load/reading.hpp"

namespace shoptwin {
namespace {

using KeyPath = std::vector<std::string_view>;

/// Whether the value at this place is a list that options add to.
bool is_added_to(const KeyPath& path) {
  return path.size() == 3 && (path[0] == "calendars" ? path[2] == "extra" || path[2] == "closed"
                                                     : path[0] == "machines" && path[2] == "maintenance");
}

bool adds(const Node& value, const KeyPath& path) {
  return is_added_to(path) && !value.is(Node::Kind::null) && !value.is(Node::Kind::blank);
}

/// A map is laid over another key by key; anything else replaces what is there.
bool is_laid_by_keys(const Node& value) { return value.is(Node::Kind::map) && value.find("distribution") == nullptr; }

/// `upper`, with its lists that are added to beginning with those of `lower`.
Node with_lists_joined(const Node* lower, const Node& upper, KeyPath& path) {
  if (upper.is_addition()) return upper;
  if (adds(upper, path)) {
    std::vector<Node> items;
    for (const Node* list : {lower, &upper}) {
      for (const Node& item : list != nullptr ? list->items() : std::span<const Node>())
        items.push_back(Node(item).as(""));
    }
    return Node::of(Node::Kind::list, std::move(items), upper.origin).as(upper.key);
  }
  if (!upper.is(Node::Kind::map) || path.size() >= 3) return upper;
  std::vector<Node> entries;
  for (const Node& entry : upper.entries()) {
    path.push_back(entry.key);
    entries.push_back(with_lists_joined(lower != nullptr ? lower->find(entry.key) : nullptr, entry, path));
    path.pop_back();
  }
  return upper.with_entries(std::move(entries));
}

Node with_lists_as_additions(const Node& value, KeyPath& path) {
  if (value.is_addition()) return value;
  if (adds(value, path)) return Node::of(Node::Kind::map, {Node(value).as("add")}, value.origin).as(value.key);
  if (!value.is(Node::Kind::map) || path.size() >= 3) return value;
  std::vector<Node> entries;
  for (const Node& entry : value.entries()) {
    path.push_back(entry.key);
    entries.push_back(with_lists_as_additions(entry, path));
    path.pop_back();
  }
  return value.with_entries(std::move(entries));
}

/// Whether two overlays set the same value somewhere at or below this place.
bool clash(const Node& a, const Node& b, KeyPath& path) {
  if ((adds(a, path) && adds(b, path)) || (a.is_addition() && b.is_addition())) return false;
  if (is_added_to(path) || a.is_addition() || b.is_addition() || !is_laid_by_keys(a) || !is_laid_by_keys(b))
    return true;
  return std::ranges::any_of(a.entries(), [&](const Node& mine) {
    const auto theirs = std::ranges::find(b.entries(), mine.key, &Node::key);
    path.push_back(mine.key);
    const bool found = theirs != b.entries().end() && clash(mine, *theirs, path);
    path.pop_back();
    return found;
  });
}

/// Options are compared on the same draws, from the same start and over the same span.
void refuse_what_must_stay(const Value& option) {
  const auto refuse = [](const Value& key) {
    if (key)
      key.problems().error(key.node().key_origin(), "an option cannot change `{}`; set it at the top of the file",
                           key.key());
  };
  for (const char* key :
       {"what_if", "sweep", "options", "currency", "time_unit", "format", "start", "timezone", "tables"})
    refuse(option[key]);
  for (const char* key : {"seed", "replications", "horizon", "warmup"}) refuse(option["simulation"][key]);
}

/// Only a write-off is long enough to be given in years.
std::optional<Duration> read_write_off(const Value& value) {
  constexpr Duration kYear = 365 * kDay;
  const std::string text = value.is(Node::Kind::text) ? plainly(value.node().text) : "";
  const std::size_t unit = text.find('y');
  if (unit == std::string::npos || !is_among(text.substr(unit), "y yr yrs year years"))
    return value.positive_duration();
  const Duration time = from_seconds(parse_number(text.substr(0, unit)).value.value_or(0) * seconds(kYear));
  if (time > kNoTime && time <= kLongestRun) return time;
  value.refuse("must be a number of years above 0 and up to 100, like 5y");
  return std::nullopt;
}

Option read_option(const Document& document, const Value& entry) {
  Problems& problems = entry.problems();
  Option option{entry.key(), read_money(entry["price"]), Node::map({})};
  option.write_off = read_write_off(entry["write_off"]);
  if (!entry["price"]) {
    problems.error(entry.node().key_origin(), "option {} has no `price`; give one, or 0 if it is free",
                   in_quotes(entry.key()));
  } else if (const Node changes = entry.node().without({"price", "write_off"}); changes.entries().empty()) {
    problems.error(entry.node().key_origin(),
                   "option {} changes nothing; add what it buys, like `machines: {{mill: {{count: 3}}}}`",
                   in_quotes(entry.key()));
  } else {
    refuse_what_must_stay(entry);
    if (problems.errors() == 0) option.overlay = document.with_its_includes(changes, problems);
    if (entry["include"]) refuse_what_must_stay(Value(&option.overlay, problems));
  }
  return option;
}

void check_alone(const Option& option, const Document& document, const Scenario& base, Problems& problems) {
  Problems own;
  try {
    const Scenario changed =
        read_scenario(without_variants(document).with(overlay_of(std::array{&option}, base), own), own);
    check_for_simulation(changed, own);
    own.stop_on_errors();
    warn_of_unused(base, changed, option.name, own);
    for (const Diagnostic& warning : own.take()) problems.add(warning);
  } catch (const InputError& error) {
    problems.add_from(error, "option", option.name);
  }
}

}  // namespace

std::vector<Option> read_options(const Document& document, const Scenario& base, Problems& problems) {
  const Value section(document.root().find("options"), problems);
  std::vector<Option> options;
  for (const Value& entry : section.entries()) options.push_back(read_option(document, entry));
  if (options.size() > limits::kOptions)
    section.refuse(fmt::format("there are more than {}, the limit; list fewer", limits::kOptions));
  problems.stop_on_errors();
  for (Option& option : options) {
    check_alone(option, document, base, problems);
    for (std::size_t other = 0; other < options.size(); ++other) {
      KeyPath path;
      if (&options[other] != &option && clash(option.overlay, options[other].overlay, path))
        option.excludes |= std::uint64_t{1} << other;
    }
  }
  problems.stop_on_errors();
  return options;
}

std::vector<Option> one_more_of_each(const Scenario& scenario) {
  const Shop& shop = scenario.shop;
  std::vector<Option> options;
  const auto add = [&](const char* section, const std::string& name, int count) {
    if (count == limits::kCount) return;
    options.push_back({fmt::format("{}.{}", section, name), 0, overlay_with_more(scenario, section, name, 1)});
  };
  for (const MachineGroup& group : shop.machines) {
    if (!group.unlimited) add("machines", group.name, group.count);
  }
  for (const Crew& crew : shop.crews) add("crews", crew.name, crew.count);
  for (const Fixture& fixture : shop.fixtures) add("fixtures", fixture.name, fixture.count);
  for (const Tool& tool : shop.tools) {
    if (tool.count) add("tools", tool.name, *tool.count);
  }
  return options;
}

Node overlay_of(std::span<const Option* const> taken, const Scenario& base) {
  Node all = Node::map({});
  KeyPath path;
  for (const Option* option : taken) all = lay_over(all, with_lists_joined(&all, option->overlay, path));
  return with_lists_joined(&base.document.root(), all, path);
}

Node overlay_with_additions(const Option& option) {
  KeyPath path;
  return with_lists_as_additions(option.overlay, path);
}

}  // namespace shoptwin
