#include "scenarios/cad/part_nodes.hpp"

#include <set>

#include "scenarios/document/overlay.hpp"

namespace shoptwin {
namespace {

using process::PlannedClamping;
using process::PlannedOperation;

class PartWriter {
 public:
  PartWriter(const geometry::Model& model, const process::Process& process, const Value& part, FeatureNames& names,
             const NodeMaker& make)
      : model_(model), process_(process), part_(part), names_(names), make_(make) {}

  PartNodes write() {
    sort_corrections();
    PartNodes nodes;
    std::vector<Node> operations;
    for (int i = 0; i < count_of(process_.operations); ++i) {
      if (!is_removed(i)) operations.push_back(corrected(i).as(process_.operations[i].name));
    }
    for (const Node* own : own_operations_) {
      const Node* features = operations.emplace_back(with_todays_names(*own)).find("feature");
      for (const Node& feature : features != nullptr ? features->items() : std::span<const Node>())
        nodes.with_own_operations.push_back(feature.text);
    }
    nodes.entries.push_back(make_.map(std::move(operations)).as("operations"));
    nodes.entries.push_back(clampings().as("clampings"));
    if (Node groups = same_setup(); !groups.entries().empty())
      nodes.entries.push_back(std::move(groups).as("same_setup"));
    std::vector<std::string> accepted;
    for (const Value& item : part_["accept_faces"].items()) {
      if (const std::optional<int> feature = names_.needed_feature(item.text().value_or(""), item.origin()))
        accepted.push_back(model_.features[*feature].name);
    }
    if (!accepted.empty()) nodes.entries.push_back(make_.list(accepted).as("accept_faces"));
    nodes.without_operations = features_without_operations();
    return nodes;
  }

 private:
  bool is_removed(int operation) const {
    return corrections_.contains(operation) && corrections_.at(operation)->is(Node::Kind::null);
  }

  /// An entry that names none of the model's operations is the user's own, if it has enough to stand alone.
  void sort_corrections() {
    const Value written = part_["operations"];
    if (written.entries().empty() && !written.is(Node::Kind::map)) return;
    for (const Node& entry : written.node().entries()) {
      const std::optional<int> operation = names_.operation_named(entry.key, process_, entry.key_origin());
      const bool is_named_after_feature =
          std::ranges::count(entry.key, '-') >= 3 &&
          contains(geometry::kFeatureKindNames, entry.key.substr(0, entry.key.find('-')));
      const bool has_machines = entry.find("machines") != nullptr || part_["machines"];
      if (operation && !corrections_.emplace(*operation, &entry).second) {
        Value(&entry, part_.problems())
            .refuse(fmt::format("is the operation {}, which has an entry already; join the two",
                                process_.operations[*operation].name));
      } else if (!operation && (entry.is(Node::Kind::null) || !has_machines ||
                                (is_named_after_feature && entry.find("feature") == nullptr))) {
        std::vector<std::string_view> known;
        for (const PlannedOperation& one : process_.operations) known.push_back(one.name);
        const std::optional<std::string> question = near_miss(entry.key, known);
        names_.note_outdated(
            entry.key,
            fmt::format("is no operation that the model gives{}{}", question ? " (" + *question + ")" : "",
                        has_machines || entry.is(Node::Kind::null) ? "" : ", and has no `machines` to be a new one"));
      } else if (!operation) {
        own_operations_.push_back(&entry);
      }
    }
  }

  /// What waited for a removed operation waits for what that did.
  void add_names(const std::vector<int>& operations, std::vector<std::string>& names) const {
    for (const int operation : operations) {
      const PlannedOperation& planned = process_.operations[operation];
      if (is_removed(operation)) {
        add_names(planned.after, names);
      } else if (!contains(names, planned.name)) {
        names.push_back(planned.name);
      }
    }
  }
  std::vector<std::string> names_of(const std::vector<int>& operations) const {
    std::vector<std::string> names;
    add_names(operations, names);
    return names;
  }
  std::vector<std::string> names_still_there(std::vector<int> operations) const {
    std::erase_if(operations, [&](int operation) { return is_removed(operation); });
    return names_of(operations);
  }

  std::vector<std::string> labels_of(const std::vector<int>& directions) const {
    std::vector<std::string> labels;
    for (const int direction : directions) labels.push_back(process_.directions[direction]);
    return labels;
  }

  void add_list(std::vector<Node>& keys, const char* key, const std::vector<std::string>& words) const {
    if (!words.empty()) keys.push_back((words.size() == 1 ? make_.text(words[0]) : make_.list(words)).as(key));
  }

  Node operation_node(const PlannedOperation& operation) const {
    std::vector<std::string> features;
    for (const int feature : operation.features) features.push_back(model_.features[feature].name);
    std::vector<Node> times;
    for (const auto& [machine, seconds] : operation.times)
      times.push_back(make_.text(fmt::format("{:.1f}s", seconds)).as(machine));
    std::vector<Node> keys;
    add_list(keys, "feature", features);
    if (!operation.stage.empty()) keys.push_back(make_.text(operation.stage).as("stage"));
    add_list(keys, "directions", labels_of(operation.directions));
    add_list(keys, "tools", operation.tools);
    if (operation.tools.size() > 1) keys.push_back(make_.text("true").as("any_tool"));
    keys.push_back(make_.map(std::move(times)).as("machines"));
    keys.push_back(make_.text("true").as("estimated"));
    add_list(keys, "after", names_of(operation.after));
    return make_.map(std::move(keys));
  }

  /// A name of a feature or an operation as the model has it today. Any other is left for the reader to judge.
  Node todays_name(Node item) const {
    if (!item.is(Node::Kind::text) || std::ranges::count(own_operations_, item.text, &Node::key) > 0) return item;
    if (const std::optional<int> operation = names_.operation_named(item.text, process_, item.origin)) {
      item.text = process_.operations[*operation].name;
    } else if (const std::optional<int> feature = names_.feature_named(item.text, item.origin)) {
      item.text = model_.features[*feature].name;
    }
    return item;
  }
  Node todays_names(const Node& value) const {
    if (!value.is(Node::Kind::list)) return todays_name(value);
    std::vector<Node> items;
    for (const Node& item : value.entries()) items.push_back(todays_names(item));
    return value.with_entries(std::move(items));
  }
  Node with_todays_names(const Node& entry) const {
    std::vector<Node> keys;
    for (const Node& key : entry.entries())
      keys.push_back(is_among(key.key, "feature after before") ? todays_names(key) : key);
    return entry.is(Node::Kind::map) ? entry.with_entries(std::move(keys)) : entry;
  }

  /// A time that the user gives holds on all the machines, and is no estimate. Machines that the user lists without
  /// times keep their estimates.
  Node corrected(int place) const {
    Node operation = operation_node(process_.operations[place]);
    if (!corrections_.contains(place) || corrections_.at(place)->is(Node::Kind::blank)) return operation;
    Node upper = with_todays_names(*corrections_.at(place));
    const Node estimates = *operation.find("machines");
    const Node* machines = upper.find("machines");
    const bool gives_tool_times = upper.find("program") != nullptr ||
                                  (upper.find("tool_set") != nullptr && upper.find("tool_set")->is(Node::Kind::map));
    if (upper.find("tools") != nullptr || upper.find("tool_set") != nullptr || upper.find("program") != nullptr)
      operation = operation.without({"tools", "any_tool"});
    if (upper.find("time") != nullptr || upper.find("time_per_load") != nullptr || upper.find("lead_days") != nullptr ||
        gives_tool_times) {
      std::vector<std::string> names;
      for (const Node& entry : estimates.entries()) names.push_back(entry.key);
      operation = lay_over(operation.without({"estimated"}), make_.map({make_.list(names).as("machines")}));
    } else if (machines != nullptr && machines->is(Node::Kind::map)) {
      if (std::ranges::any_of(machines->entries(), [](const Node& one) { return !one.is(Node::Kind::null); }))
        operation = operation.without({"estimated"});
    } else if (machines != nullptr) {
      std::vector<Node> kept;
      for (const Node& item : machines->items())
        kept.push_back(estimates.find(item.text) != nullptr ? *estimates.find(item.text)
                                                            : Node{item.text, "", {}, item.origin});
      operation = lay_over(operation.without({"machines"}), make_.map({make_.map(std::move(kept)).as("machines")}));
      upper = upper.without({"machines"});
    }
    return lay_over(operation, upper);
  }

  Node clampings() {
    std::vector<Node> all;
    for (const PlannedClamping& clamping : process_.clampings) {
      std::vector<Node> keys;
      if (!clamping.fixture.empty()) keys.push_back(make_.text(clamping.fixture).as("fixture"));
      add_list(keys, "directions", labels_of(clamping.directions));
      add_list(keys, "machines", clamping.machines);
      add_list(keys, "after", names_of(clamping.after));
      add_list(keys, "before", names_still_there(clamping.before));
      keys.push_back(make_.text(clamping.description).as("notes"));
      all.push_back(make_.map(std::move(keys)).as(clamping.name));
    }
    Node generated = make_.map(std::move(all));
    const Value written = part_["clampings"];
    if (written.entries().empty() && !written.is(Node::Kind::map)) return generated;
    std::vector<Node> upper;
    for (const Node& entry : written.node().entries()) {
      if (generated.find(entry.key) != nullptr || entry.find("directions") != nullptr) {
        upper.push_back(with_todays_names(entry));
      } else {
        names_.note_outdated(entry.key, "is no clamping that the model gives, and has no `directions` to be a new one");
      }
    }
    return lay_over(generated, make_.map(std::move(upper)));
  }

  /// The user's groups come on top of those that tolerances ask for.
  Node same_setup() const {
    std::vector<Node> groups;
    for (const std::vector<int>& group : process_.same_setup) {
      if (const std::vector<std::string> names = names_still_there(group); names.size() > 1)
        groups.push_back(make_.list(names));
    }
    if (const Value written = part_["same_setup"]; !written.items().empty()) {
      const Node own = todays_names(written.node()).as("");
      const bool is_one_group =
          std::ranges::none_of(own.items(), [](const Node& item) { return item.is(Node::Kind::list); });
      std::ranges::copy(is_one_group ? std::span(&own, 1) : own.items(), std::back_inserter(groups));
    }
    return Node::of(Node::Kind::list, std::move(groups), make_.origin);
  }

  std::vector<int> features_without_operations() const {
    std::set<int> features;
    std::set<int> still_cut;
    for (int i = 0; i < count_of(process_.operations); ++i) {
      for (const int feature : process_.operations[i].features) (is_removed(i) ? features : still_cut).insert(feature);
    }
    for (const int feature : still_cut) features.erase(feature);
    return {features.begin(), features.end()};
  }

  const geometry::Model& model_;
  const process::Process& process_;
  const Value& part_;
  FeatureNames& names_;
  const NodeMaker& make_;
  std::map<int, const Node*> corrections_;  ///< By the place of the operation that they correct.
  std::vector<const Node*> own_operations_;
};

}  // namespace

Node NodeMaker::list(const std::vector<std::string>& words) const {
  std::vector<Node> items;
  for (const std::string& one : words) items.push_back(text(one));
  return Node::of(Node::Kind::list, std::move(items), origin);
}

PartNodes part_nodes(const geometry::Model& model, const process::Process& process, const Value& part,
                     FeatureNames& names, const NodeMaker& make) {
  return PartWriter(model, process, part, names, make).write();
}

}  // namespace shoptwin
