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
    if (const auto family = entry_["family"].text()) part_.family = FamilyId(reading_.families.add(*family));
    part_.routed = static_cast<bool>(entry_["routing"]);
    sources_ = part_.routed ? entry_["routing"].items() : entry_["operations"].entries();
    if (count_of(sources_) > limits::kOperations) {
      entry_.refuse(
          fmt::format("has {} operations, and the limit is {}; split the part", sources_.size(), limits::kOperations));
      return part_;
    }
    if (sources_.empty() && (entry_.is(Kind::map) || entry_.is(Kind::blank))) {
      reading_.problems().error(entry_.node().key_origin(),
                                "part {} has no operations; give it `operations` or a `routing`",
                                in_quotes(part_.name));
    }
    if (part_.routed) {
      read_routing();
    } else {
      read_operations();
    }
    check_whole();
    return std::move(part_);
  }

 private:
  void read_routing() {
    for (const char* key : {"operations", "clampings", "same_setup", "one_of"}) {
      if (entry_[key])
        entry_[key].refuse("does not go with a `routing`, whose steps are the setups; keep one of the two");
    }
    for (const Value& step : sources_) {
      const std::string name =
          step.with_keys("step")["name"].text().value_or(fmt::format("op{}", 10 * (part_.clampings.size() + 1)));
      if (names_.operations.has(name)) {
        reading_.problems().error(step.origin(), "two steps of {} are named {}; rename one", part_.name,
                                  in_quotes(name));
      }
      read_number(step, name, OperationId(names_.operations.add(name)));
      names_.clampings.add(name);
      part_.clampings.add({name,
                           step["fixture"].id<FixtureId>(reading_.fixtures),
                           read_directions(step["directions"]),
                           {},
                           {},
                           {},
                           step["pieces_per_load"].whole(1, limits::kQuantity).value_or(1)});
    }
    for (const ClampingId id : part_.clampings.ids()) read_operation(part_.clampings[id].name, sources_[id.index()]);
    for (const auto& [number, id] : names_.numbers) {
      if (id.index() < part_.operations.size()) part_.operations[id].number = number;
    }
    if (!sources_.empty() && !sources_.back().is_recorded())
      sources_.back()["send_ahead"].warn_of_no_effect(
          "on the last step, because an order is done as a whole; remove it");
  }

  /// Without a `number`, a step named like op20 or 0020 has that.
  void read_number(const Value& step, std::string_view name, OperationId id) {
    const std::optional<int> given = step["number"].whole(0, 1'000'000'000);
    const std::optional<int> number = given ? given : step_number(name);
    if (number && !names_.numbers.try_emplace(*number, id).second && given)
      step["number"].refuse("is the number of an earlier step too; renumber one");
  }

  void read_operations() {
    for (const Value& operation : sources_) names_.operations.add(operation.key());
    for (const Value& operation : sources_) read_operation(operation.key(), operation.with_keys("operation"));
    for (const Value& clamping : entry_["clampings"].entries()) {
      clamping.with_keys("clamping");
      names_.clampings.add(clamping.key());
      part_.clampings.add({clamping.key(), clamping["fixture"].id<FixtureId>(reading_.fixtures),
                           read_directions(clamping["directions"]),
                           clamping["machines"].ids<GroupId>(reading_.machines), operations(clamping["after"]),
                           operations(clamping["before"]),
                           clamping["pieces_per_load"].whole(1, limits::kQuantity).value_or(1)});
    }
    if (part_.clampings.empty()) {
      for (const DirectionId id : part_.directions.ids()) {
        names_.clampings.add(part_.directions[id]);
        part_.clampings.add({part_.directions[id], {}, {id}, {}, {}, {}});
      }
    } else if (std::ranges::all_of(part_.operations, [](const Operation& one) { return one.directions.empty(); })) {
      reading_.problems().warning(
          entry_["clampings"].node().key_origin(),
          "no operation of {} has `directions`, so none needs these clampings or their fixtures; "
          "give directions to both",
          part_.name);
    }
    part_.same_setup = read_groups(entry_["same_setup"]);
    part_.one_of = read_groups(entry_["one_of"]);
  }

  std::vector<OperationId> operations(const Value& list) const { return list.ids<OperationId>(names_.operations); }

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

  std::vector<std::vector<OperationId>> read_groups(const Value& value) const {
    std::vector<Value> lists = value.items();
    if (!lists.empty() && std::ranges::none_of(lists, [](const Value& item) { return item.is(Kind::list); }))
      lists = {value};
    std::vector<std::vector<OperationId>> groups;
    for (const Value& list : lists) {
      if (list.items().size() < 2)
        reading_.problems().warning(list.origin(), "a group of one operation has no effect; add the others");
      if (auto group = operations(list); group.size() > 1) groups.push_back(std::move(group));
    }
    return groups;
  }

  void read_operation(const std::string& name, const Value& source) {
    constexpr std::array<std::string_view, 3> kStages{"rough", "semi-finish", "finish"};
    Operation operation;
    operation.name = name;
    operation.feature = source["feature"].text().value_or("");
    if (const auto stage = source["stage"].word(kStages)) operation.stage = static_cast<Stage>(*stage + 1);
    if (source["stage"] && !source["feature"]) {
      reading_.problems().warning(source["stage"].origin(),
                                  "a stage orders operations only within a feature; add `feature`");
    }
    operation.directions = read_directions(source["directions"]);
    read_tools(reading_, source, operation);
    operation.after = operations(source["after"]);

    if (!read_work(reading_, source, quantity_, operation)) {
      untimed_.emplace_back(OperationId(part_.operations.size()), source.node().key_origin());
    }
    read_skills(reading_, source, operation);
    if (!part_.routed) operation.planned = {};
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
  std::vector<Value> sources_;
  Product part_;
};

}  // namespace

void read_parts(Reading& reading) {
  for (const Value& entry : reading.root["parts"].entries()) {
    reading.parts.add(entry.key());
    reading.shop.parts.add(PartReader(reading, entry.with_keys("part"), entry.key(), std::nullopt).read());
    reading.scenario.part_origins.add(entry.node().key_origin());
  }
}

PartId read_own_routing(Reading& reading, const Value& order, const std::string& part_name, int quantity) {
  const std::optional<std::size_t> named = reading.parts.lookup(part_name);
  Product own =
      PartReader(reading, order, named ? reading.shop.parts[PartId(*named)].name : part_name, quantity).read();
  if (named) own.family = reading.shop.parts[PartId(*named)].family;
  own.owner = OrderId(reading.shop.orders.size());
  reading.scenario.part_origins.add(order["routing"].node().key_origin());
  reading.scenario.plans.emplace_back();
  return reading.shop.parts.add(std::move(own));
}

}  // namespace shoptwin
