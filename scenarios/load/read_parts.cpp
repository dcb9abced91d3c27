#include <algorithm>
#include <set>

#include "planner/core/words.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/load/reading.hpp"

namespace shoptwin {
namespace {

using Kind = Node::Kind;

class PartReader {
 public:
  /// With a quantity, the entry is an order that has its own routing.
  PartReader(Reading& reading, const Value& entry, const std::string& name, std::optional<int> quantity)
      : reading_(reading),
        entry_(entry),
        quantity_(quantity),
        names_(reading.part_names.emplace_back(
            PartNames{{"operation", "part " + name}, {"clamping", "part " + name}, {"direction", "part " + name}})),
        untimed_(reading.scenario.untimed.emplace_back()) {
    part_.name = name;
  }

  Product read() {
    part_.notes = entry_["notes"].text().value_or("");
    if (const auto family = entry_["family"].text()) part_.family = FamilyId(reading_.families.add(*family));
    part_.routed = static_cast<bool>(entry_["routing"]);
    list_sources();
    if (count_of(sources_) > limits::kOperations) {
      entry_.refuse(
          fmt::format("has {} operations, and the limit is {}; split the part", sources_.size(), limits::kOperations));
      return part_;
    }
    if (sources_.size() == first_steps_ + last_steps_ && (entry_.is(Kind::map) || entry_.is(Kind::blank)) &&
        !entry_["cad"]) {
      reading_.problems().error(entry_.node().key_origin(),
                                "part {} has no operations; give it `operations`, a `routing` or a `cad` model",
                                in_quotes(part_.name));
    }
    if (part_.routed) {
      read_routing();
    } else {
      read_operations();
    }
    if (!sources_.empty() && is_step(sources_.size() - 1) && !sources_.back().is_recorded())
      sources_.back()["send_ahead"].warn_of_no_effect(
          "on the last step, because an order is done as a whole; remove it");
    for (const auto& [number, id] : names_.numbers) {
      if (id.index() < part_.operations.size()) part_.operations[id].number = number;
    }
    check_whole();
    return std::move(part_);
  }

 private:
  /// A routing's steps; or else those under `first`, the operations, and the steps under `last`.
  void list_sources() {
    if (part_.routed) {
      sources_ = entry_["routing"].items();
      return;
    }
    sources_ = entry_["first"].items();
    first_steps_ = sources_.size();
    for (const Value& operation : entry_["operations"].entries()) sources_.push_back(operation);
    for (const Value& step : entry_["last"].items()) {
      sources_.push_back(step);
      ++last_steps_;
    }
  }

  bool is_step(std::size_t place) const {
    return part_.routed || place < first_steps_ || place >= sources_.size() - last_steps_;
  }

  void read_routing() {
    for (const char* key : {"operations", "clampings", "same_setup", "one_of", "first", "last"}) {
      if (entry_[key])
        entry_[key].refuse("does not go with a `routing`, whose steps are the setups; keep one of the two");
    }
    entry_["machines"].refuse("is the default for a part's `operations`; in a `routing`, give each step its own");
    for (const Value& step : sources_) {
      const std::string name = name_step(step, fmt::format("op{}", 10 * (part_.clampings.size() + 1)));
      names_.clampings.add(name);
      part_.clampings.add(clamping_of_step(name, step));
    }
    for (const ClampingId id : part_.clampings.ids()) read_operation(part_.clampings[id].name, sources_[id.index()]);
    read_precedence();
  }

  /// Gives the step the next number among the operations, and returns its name.
  std::string name_step(const Value& step, const std::string& by_default) {
    std::string name = step.with_keys("step")["name"].text().value_or(by_default);
    if (names_.operations.has(name) || entry_["operations"][name]) {
      reading_.problems().error(step.origin(), "two {} of {} are named {}; rename one",
                                part_.routed ? "steps" : "steps or operations", part_.name, in_quotes(name));
    }
    read_number(step, name, OperationId(names_.operations.add(name)));
    return name;
  }

  Clamping clamping_of_step(const std::string& name, const Value& step) {
    return {name,
            step["fixture"].id<FixtureId>(reading_.fixtures),
            read_directions(step["directions"]),
            {},
            {},
            {},
            step["pieces_per_load"].whole(1, limits::kQuantity).value_or(1)};
  }

  /// Without a `number`, a step named like op20 or 0020 has that.
  void read_number(const Value& step, std::string_view name, OperationId id) {
    const std::optional<int> given = step["number"].whole(0, 1'000'000'000);
    const std::optional<int> number = given ? given : step_number(name);
    if (number && !names_.numbers.try_emplace(*number, id).second && given)
      step["number"].refuse("is the number of an earlier step too; renumber one");
  }

  void read_operations() {
    std::vector<std::string> names;
    for (const Value& source : sources_) {
      const std::size_t place = names.size();
      if (!is_step(place)) {
        names_.operations.add(names.emplace_back(source.with_keys("operation").key()));
      } else if (place < first_steps_) {
        names.push_back(name_step(source, fmt::format("first-{}", place + 1)));
      } else {
        names.push_back(name_step(source, fmt::format("last-{}", place + last_steps_ + 1 - sources_.size())));
      }
    }
    for (std::size_t place = 0; place < names.size(); ++place) read_operation(names[place], sources_[place]);
    check_default_machines();
    read_precedence();
    read_clampings();
    place_steps();
    part_.same_setup = read_groups(entry_["same_setup"], MayName::features);
    part_.one_of = read_groups(entry_["one_of"], MayName::only_operations);
  }

  void check_default_machines() const {
    const Value machines = entry_["machines"];
    if (machines.is(Kind::map)) return machines.refuse("takes only names here; give each operation its own times");
    // Its names must be right even if every operation has its own.
    for (const Value& item : machines.items())
      ids_in<GroupId>(item.text().value_or(""), item.origin(), reading_.machines, reading_.problems());
  }

  void read_clampings() {
    for (const Value& clamping : entry_["clampings"].entries()) {
      clamping.with_keys("clamping");
      names_.clampings.add(clamping.key());
      part_.clampings.add(
          {clamping.key(), clamping["fixture"].id<FixtureId>(reading_.fixtures),
           read_directions(clamping["directions"]), clamping["machines"].ids<GroupId>(reading_.machines),
           operations(clamping["after"], "after"), operations(clamping["before"], "before"),
           clamping["pieces_per_load"].whole(1, limits::kQuantity).value_or(1), clamping["notes"].text().value_or("")});
    }
    std::set<DirectionId> needed;
    for (const OperationId id : part_.operations.ids()) {
      const std::vector<DirectionId>& directions = part_.operations[id].directions;
      if (!is_step(id.index())) needed.insert(directions.begin(), directions.end());
    }
    if (part_.clampings.empty()) {
      for (const DirectionId id : needed) {
        names_.clampings.add(part_.directions[id]);
        part_.clampings.add({part_.directions[id], {}, {id}, {}, {}, {}});
      }
    } else if (needed.empty()) {
      reading_.problems().warning(
          entry_["clampings"].node().key_origin(),
          "no operation of {} has `directions`, so none needs these clampings or their fixtures; "
          "give directions to both",
          part_.name);
    }
  }

  /// Gives each step under `first` and `last` a clamping of its own, and puts the steps before or after all else.
  void place_steps() {
    const std::size_t first_of_last = sources_.size() - last_steps_;
    for (const OperationId id : part_.operations.ids()) {
      Operation& operation = part_.operations[id];
      const std::size_t place = id.index();
      if (!is_step(place)) {
        if (first_steps_ > 0) operation.after.emplace_back(first_steps_ - 1);
        if (last_steps_ > 0) part_.operations[OperationId(first_of_last)].after.push_back(id);
        continue;
      }
      if (place != 0 && place != first_of_last) operation.after.emplace_back(place - 1);
      operation.own_clamping = part_.clampings.add(clamping_of_step(operation.name, sources_[place]));
      part_.clampings.back().is_of_step = true;
    }
  }

  /// Once every operation's features are known.
  void read_precedence() {
    for (const OperationId id : part_.operations.ids())
      part_.operations[id].after = operations(sources_[id.index()]["after"], "after", id);
  }

  /// The operations that a list under `key` names. A name that no operation has may be a feature's, and then stands for
  /// all its operations but the one whose list it is.
  std::vector<OperationId> operations(const Value& list, std::string_view key, OperationId owner = {}) const {
    std::vector<OperationId> all;
    std::vector<OperationId> named;
    for (const Value& item : list.items()) {
      const std::optional<std::string> name = item.text();
      if (!name) continue;
      const auto feature = names_.operations.lookup(*name) ? std::nullopt : features_.lookup(*name);
      if (feature) {
        std::ranges::copy_if(operations_of_feature_[*feature], std::back_inserter(all),
                             [&](OperationId id) { return id != owner && !contains(all, id); });
      } else if (features_.near_miss(*name) && !names_.operations.lookup(*name) &&
                 !names_.operations.near_miss(*name)) {
        features_.find(*name, item.origin(), reading_.problems());
      } else if (const auto id = item.id<OperationId>(names_.operations); id && contains(named, id)) {
        reading_.problems().warning(item.origin(), "{}: {} is listed twice, but counts only once; remove one", key,
                                    in_quotes(*name));
      } else if (id) {
        named.push_back(id);
        if (!contains(all, id)) all.push_back(id);
      }
    }
    return all;
  }

  std::vector<DirectionId> read_directions(const Value& list) {
    std::vector<DirectionId> directions;
    for (const Value& item : list.items()) {
      const std::string label = direction_label(item.text().value_or(""));
      const DirectionId id(names_.directions.add(label));
      if (id.index() == part_.directions.size()) part_.directions.add(label);
      if (!contains(directions, id)) directions.push_back(id);
    }
    return directions;
  }

  enum class MayName : bool { only_operations, features };

  std::vector<std::vector<OperationId>> read_groups(const Value& value, MayName may_name) const {
    std::vector<Value> lists = value.items();
    if (!lists.empty() && std::ranges::none_of(lists, [](const Value& item) { return item.is(Kind::list); }))
      lists = {value};
    std::vector<std::vector<OperationId>> groups;
    for (const Value& list : lists) {
      std::vector<OperationId> group =
          may_name == MayName::features ? operations(list, value.key()) : list.ids<OperationId>(names_.operations);
      if (list.items().size() < 2 && group.size() < 2)
        reading_.problems().warning(list.origin(), "a group of one operation has no effect; add the others");
      for (const OperationId id : group) {
        if (!is_step(id.index())) continue;
        reading_.problems().error(
            list.origin(),
            "{}: {} is a step under `first` or `last`, which is always done, in a setup of its own; "
            "take it out of the group, or move it to `operations`",
            value.key(), in_quotes(part_.operations[id].name));
      }
      if (group.size() > 1) groups.push_back(std::move(group));
    }
    return groups;
  }

  void read_features(const Value& source, Operation& operation) {
    constexpr std::array<std::string_view, 3> kStages{"rough", "semi-finish", "finish"};
    for (const Value& item : source["feature"].items()) {
      const std::string name = item.text().value_or("");
      if (name.empty() || contains(operation.features, name)) continue;
      operation.features.push_back(name);
      const std::size_t number = features_.add(name);
      if (number == operations_of_feature_.size()) operations_of_feature_.emplace_back();
      operations_of_feature_[number].emplace_back(part_.operations.size());
    }
    if (!operation.features.empty()) operation.feature = operation.features.front();
    if (const auto stage = source["stage"].word(kStages)) operation.stage = static_cast<Stage>(*stage + 1);
    if (source["stage"] && operation.features.empty()) {
      reading_.problems().warning(source["stage"].origin(),
                                  "a stage orders operations only within a feature; add `feature`");
    }
  }

  void read_operation(const std::string& name, const Value& source) {
    const OperationId id(part_.operations.size());
    Operation operation;
    operation.name = name;
    operation.notes = source["notes"].text().value_or("");
    operation.is_estimated = source["estimated"].flag().value_or(false);
    read_features(source, operation);
    operation.directions = read_directions(source["directions"]);
    read_tools(reading_, source, operation);
    // A step under `first` or `last` is other work than the operations, so it must name its own machines.
    const Value default_machines = is_step(id.index()) ? Value(nullptr, reading_.problems()) : entry_["machines"];
    if (!read_work(reading_, source, default_machines, quantity_, operation))
      untimed_.emplace_back(id, source.node().key_origin());
    read_skills(reading_, source, operation);
    if (!is_step(id.index())) operation.planned = {};
    part_.operations.add(std::move(operation));
  }

  void check_whole() const {
    if (const auto circle = find_circle(part_); !circle.empty()) {
      reading_.problems().error(
          sources_[circle[0].index()].node().key_origin(), "in part {}, {} {}; remove an `after` or a `stage`",
          part_.name, listed(part_.names_of(circle), "and", 40),
          circle.size() == 1 ? "must come after itself" : "must each come after the next, in a circle");
    }
    std::set<OperationId> optional;
    for (const auto& group : part_.one_of) {
      for (const OperationId id : group) {
        if (optional.insert(id).second) continue;
        entry_["one_of"].refuse(
            fmt::format("{} is in two groups; keep it in one", in_quotes(part_.operations[id].name)));
      }
    }
    if (count_of(part_.directions) > limits::kDirections)
      entry_.refuse(fmt::format("has more than {} directions, the limit; list fewer", limits::kDirections));
    double choices = 0;
    for (const OperationId id : part_.operations.ids()) {
      const Operation& operation = part_.operations[id];
      double clampings = 1;
      for (std::size_t c = 0; !part_.routed && c < part_.clampings.size() && choices <= limits::kChoices; ++c) {
        clampings += part_.reaches(id, ClampingId(c)) ? 1 : 0;
      }
      choices += clampings * count_of(operation.machines) * std::max(1, count_of(operation.tools));
    }
    if (choices > limits::kChoices || count_of(part_.clampings) > limits::kOperations) {
      entry_.refuse(
          fmt::format("has more than {} clampings or {} combinations of operation, machine, clamping and tool, "
                      "the limit; list fewer candidates",
                      limits::kOperations, limits::kChoices));
    }
  }

  Reading& reading_;
  const Value& entry_;
  std::optional<int> quantity_;
  PartNames& names_;
  std::vector<std::pair<OperationId, Origin>>& untimed_;
  std::vector<Value> sources_;  ///< Of its operations.
  std::size_t first_steps_ = 0;
  std::size_t last_steps_ = 0;
  Names features_{"operation or feature", "`operations`"};
  std::vector<std::vector<OperationId>> operations_of_feature_;
  Product part_;
};

}  // namespace

void read_parts(Reading& reading) {
  for (const Value& entry : reading.root["parts"].entries()) {
    reading.parts.add(entry.key());
    reading.shop.parts.add(PartReader(reading, entry.with_keys("part"), entry.key(), std::nullopt).read());
    const PartId id = reading.scenario.part_origins.add(entry.node().key_origin());
    read_cad_record(reading, entry, id);
    read_part_costs(reading, entry, id);
  }
}

PartId read_own_routing(Reading& reading, const Value& order, const std::string& part_name, int quantity) {
  const std::optional<std::size_t> named = reading.parts.lookup(part_name);
  Product own =
      PartReader(reading, order, named ? reading.shop.parts[PartId(*named)].name : part_name, quantity).read();
  if (named) {
    const Product& part = reading.shop.parts[PartId(*named)];
    own.family = part.family;
    own.material_cost = part.material_cost;
    own.one_time_cost = part.one_time_cost;
  }
  own.owner = OrderId(reading.shop.orders.size());
  reading.scenario.part_origins.add(order["routing"].node().key_origin());
  reading.scenario.plans.emplace_back();
  return reading.shop.parts.add(std::move(own));
}

}  // namespace shoptwin
