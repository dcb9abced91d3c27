// Turns `program: op10.nc` into the program's tools, and their times on each machine that the step may use.
#include <fmt/core.h>

#include <limits>
#include <map>
#include <optional>
#include <set>

#include "planner/core/ids.hpp"
#include "scenarios/document/overlay.hpp"
#include "scenarios/document/text_file.hpp"
#include "scenarios/document/value.hpp"
#include "scenarios/load/expansion.hpp"

namespace shoptwin {
namespace {

/// The map or list with each child replaced by what `change` gives for it. Nothing stands for no change, here and in
/// the functions below, so that a scenario without programs is not copied.
template <class Change>
std::optional<Node> with_changed_children(const Node& parent, Change change) {
  const std::span<const Node> children = parent.entries();
  std::vector<Node> changed;
  for (std::size_t i = 0; i < children.size(); ++i) {
    std::optional<Node> child = change(children[i]);
    if (!child) continue;
    if (changed.empty()) changed.assign(children.begin(), children.end());
    changed[i] = std::move(*child);
  }
  return changed.empty() ? std::nullopt : std::optional(parent.with_entries(std::move(changed)));
}

/// The scenario's machines and tools, as far as programs are concerned. Their values are checked when the scenario is
/// read, so a wrong one is passed over here.
class ProgramEquipment {
 public:
  explicit ProgramEquipment(const Node& root) {
    Problems checked_later;
    const Value scenario(&root, checked_later);
    for (const Value& machine : scenario["machines"].entries()) {
      const auto number = [&](const char* key) { return machine[key].number(nc::Drives::kLeast, nc::Drives::kMost); };
      machine_names_.add(machine.key());
      machines_.emplace_back(machine.key(),
                             nc::Drives{number("rapid").value_or(nc::Drives::kDefaultRapid), number("acceleration")});
    }
    for (const Value& tool : scenario["tools"].entries()) {
      declared_.emplace(tool.key(), &tool.node());
      if (const auto number = tool["number"].whole(0, std::numeric_limits<int>::max()))
        numbered_[*number].push_back(&tool.node());
    }
  }

  /// The declared machines among those of a `machines` key, which is a name, a list of names, or a map by name.
  std::map<std::string, nc::Drives> candidates(const Node& listed) const {
    std::map<std::string, nc::Drives> found;
    const bool is_map = listed.is(Node::Kind::map);
    for (const Node& one : is_map ? listed.entries() : listed.items()) {
      if (is_map && one.is(Node::Kind::null)) continue;
      if (const auto place = machine_names_.lookup(is_map ? one.key : one.text)) found.insert(machines_[*place]);
    }
    return found;
  }

  /// The name of the tool that a program calls by this number.
  std::string tool_called(int number, const Node& program, Problems& problems) {
    if (const auto found = numbered_.find(number); found != numbered_.end()) {
      const std::vector<const Node*>& tools = found->second;
      if (tools.size() > 1) {
        problems.error(tools[1]->find("number")->origin,
                       "{} calls T{}, and both {} and {} have that `number`; renumber one", in_quotes(program.text),
                       number, in_quotes(tools[0]->key), in_quotes(tools[1]->key));
      }
      return tools[0]->key;
    }
    std::string name = fmt::format("T{}", number);
    const auto [tool, is_new] = declared_.try_emplace(name, nullptr);
    if (is_new) added_.push_back(Node::of(Node::Kind::map, {}, program.origin).as(name));
    if (const Node* other = tool->second != nullptr ? tool->second->find("number") : nullptr) {
      problems.error(other->origin,
                     "{} calls {}, but the tool of that name has another `number`; give a tool `number: {}`",
                     in_quotes(program.text), name, number);
    }
    return name;
  }

  /// The tools that programs have called and nobody has declared.
  const std::vector<Node>& added_tools() const { return added_; }

 private:
  Names machine_names_{"machine", "machines"};
  std::vector<std::pair<std::string, nc::Drives>> machines_;
  std::map<std::string, const Node*> declared_;  ///< Null for a tool that was added.
  std::map<int, std::vector<const Node*>> numbered_;
  std::vector<Node> added_;
};

class ProgramExpander {
 public:
  ProgramExpander(const Node& root, ExpansionCache& cache, Problems& problems)
      : root_(root), cache_(cache), problems_(problems) {}

  Node expanded() {
    const std::optional<Node> changed = with_changed_children(root_, [&](const Node& section) -> std::optional<Node> {
      if (section.key != "parts" && section.key != "orders") return std::nullopt;
      return with_changed_children(section, [&](const Node& owner) { return expanded_owner(owner); });
    });
    if (!changed) return root_;
    // A section that is no map is left for its reader to refuse.
    const Node* tools = root_.find("tools");
    const bool is_malformed = tools != nullptr && !tools->is(Node::Kind::map) && !tools->items().empty();
    if (equipment_->added_tools().empty() || is_malformed) return *changed;
    return lay_over(*changed,
                    Node::map({Node::of(Node::Kind::map, equipment_->added_tools(), root_.origin).as("tools")}));
  }

 private:
  /// A part, or an order with its own routing.
  std::optional<Node> expanded_owner(const Node& owner) {
    return with_changed_children(owner, [&](const Node& steps) -> std::optional<Node> {
      const std::string_view key = steps.key;
      const bool are_operations = key == "operations";
      if (!are_operations && key != "routing" && key != "first" && key != "last") return std::nullopt;
      const auto expand = [&](const Node& step) { return expanded_step(step, owner); };
      // A single step may stand in place of a list.
      return are_operations || steps.is(Node::Kind::list) ? with_changed_children(steps, expand) : expand(steps);
    });
  }

  std::optional<Node> expanded_step(const Node& step, const Node& owner) {
    return with_changed_children(step, [&](const Node& entry) -> std::optional<Node> {
      if (entry.key != "program" || !entry.is(Node::Kind::text)) return std::nullopt;
      if (!equipment_) equipment_.emplace(root_);
      const Node* machines = step.find("machines") != nullptr ? step.find("machines") : owner.find("machines");
      Problems checked_later;
      const bool allows_unknown = Value(step.find("allow_unknown"), checked_later).flag().value_or(false);
      return expanded_program(entry, equipment_->candidates(machines != nullptr ? *machines : Node()),
                              allows_unknown ? nc::UnknownBlocks::skip_with_warning : nc::UnknownBlocks::refuse);
    });
  }

  std::optional<Node> expanded_program(const Node& program, const std::map<std::string, nc::Drives>& machines,
                                       nc::UnknownBlocks unknown) {
    std::vector<nc::Drives> drives;
    for (const auto& [name, own] : machines) drives.push_back(own);
    const ProgramCache::Entry& timed =
        cache_.programs.timed(file_named(program.text, program.origin), unknown, drives, cache_.files);
    tell_of(timed, program);
    if (timed.refusal) return std::nullopt;

    const Origin& origin = program.origin;
    std::vector<Node> tools;
    for (const int number : timed.tools)
      tools.push_back(Node::of(equipment_->tool_called(number, program, problems_), origin));
    std::vector<Node> times;
    for (const auto& [name, own] : machines) {
      std::vector<Node> calls;
      for (const double time_s : timed.seconds.at(own))
        calls.push_back(Node::of(fmt::format("{}s", seconds(from_seconds(time_s))), origin));
      times.push_back(Node::of(Node::Kind::list, std::move(calls), origin).as(name));
    }
    Node map = program.with_entries({Node::of(program.text, origin).as("file"),
                                     Node::of(Node::Kind::list, std::move(tools), origin).as("tools"),
                                     Node::of(Node::Kind::map, std::move(times), origin).as("times")});
    map.kind = Node::Kind::map;
    map.text.clear();
    return map;
  }

  /// What concerns a file as a whole is told where the scenario names it, and anything else once, at its own line.
  void tell_of(const ProgramCache::Entry& timed, const Node& program) {
    if (timed.refusal && timed.refusal->line == 0)
      return problems_.error(program.origin, "{}: {}", in_quotes(timed.refusal->file), timed.refusal->message);
    if (!told_.insert(&timed).second) return;
    if (timed.refusal) problems_.add(diagnostic_of(*timed.refusal, Severity::error));
    for (const nc::Remark& warning : timed.warnings) problems_.add(diagnostic_of(warning, Severity::warning));
  }

  const Node& root_;
  ExpansionCache& cache_;
  Problems& problems_;
  std::optional<ProgramEquipment> equipment_;  ///< It is looked up at the first program.
  std::set<const ProgramCache::Entry*> told_;
};

}  // namespace

Node with_programs_expanded(const Node& root, ExpansionCache& cache, Problems& problems) {
  return ProgramExpander(root, cache, problems).expanded();
}

}  // namespace shoptwin
