// A plan as the user or `advice` gives it.

#include <algorithm>

#include "scenarios/load/reading.hpp"

namespace shoptwin {
namespace {

/// Axes may be typed in any of their spellings, and default clampings are named after them.
template <class Key>
Key read_axis_or_name(const Value& value, const Names& names) {
  const auto typed = value.text();
  if (!typed) return {};
  const auto number =
      names.find(names.has(*typed) ? *typed : direction_label(*typed), value.origin(), value.problems());
  return number ? Key(*number) : Key();
}

Cut read_cut(Reading& reading, PartId part, const Value& value) {
  PartNames& names = reading.part_names[part.index()];
  if (!value.is(Node::Kind::map)) return {value.id<OperationId>(names.operations), {}, {}};
  value.with_keys("cut");
  Cut cut{value.needs("operation").id<OperationId>(names.operations), value["tool"].id<ToolId>(reading.tools), {}};
  // A direction that the part never mentions is a broken plan rule, not a wrong name.
  if (const auto typed = value["direction"].text()) {
    auto& directions = reading.shop.parts[part].directions;
    cut.direction = DirectionId(names.directions.add(direction_label(*typed)));
    if (cut.direction.index() == directions.size()) directions.add(direction_label(*typed));
  }
  return cut;
}

bool is_in_plan(const Plan& plan, OperationId id) {
  return std::ranges::any_of(
      plan, [&](const Setup& setup) { return std::ranges::count(setup.cuts, id, &Cut::operation) > 0; });
}

/// What a setup without `operations` stands for, behind the setups of `plan`. In a routing it is the next step. In any
/// other part it is the next step under `first` or `last` that the machine can do. None if there is no such step.
OperationId step_meant(const Product& part, const Plan& plan, GroupId machine) {
  if (part.routed) return plan.size() < part.operations.size() ? OperationId(plan.size()) : OperationId();
  const OperationId previous =
      plan.empty() || plan.back().cuts.empty() ? OperationId() : plan.back().cuts.back().operation;
  for (std::size_t next = previous ? previous.index() + 1 : 0; next < part.operations.size(); ++next) {
    const OperationId id(next);
    if (part.is_step(id) && part.operations[id].option_on(machine)) return id;
    // No step under `last` can come before the first of the planned setups.
    if (!part.is_step(id) && (!previous || part.is_step(previous))) break;
  }
  return {};
}

/// Adds the steps under `first` and `last` that the plan leaves out, where it is clear on which machine they are done.
void add_implied_steps(const Product& part, GivenPlan& given) {
  Plan whole;
  auto next_written = given.plan.begin();
  for (const OperationId id : part.operations.ids()) {
    const Operation& step = part.operations[id];
    const bool has_one_machine = step.planned || step.machines.size() == 1;
    if (!step.own_clamping || !has_one_machine || is_in_plan(given.plan, id)) continue;
    // A part lists its steps in the order in which they are done, with its operations between them.
    for (; next_written != given.plan.end() && (next_written->cuts.empty() || next_written->cuts[0].operation < id);
         ++next_written)
      whole.push_back(*next_written);
    given.implied.push_back(count_of(whole));
    whole.push_back({step.planned ? step.planned : step.machines[0].machine, {}, {{id, {}, {}}}});
  }
  if (given.implied.empty()) return;
  whole.insert(whole.end(), next_written, given.plan.end());
  given.plan = std::move(whole);
}

}  // namespace

GivenPlan read_plan(Reading& reading, PartId part, const Value& setups) {
  GivenPlan given{{}, &setups.node()};
  const Product& product = reading.shop.parts[part];
  for (const Value& value : setups.items()) {
    value.with_keys("setup");
    Setup setup{value.needs("machine").id<GroupId>(reading.machines),
                read_axis_or_name<ClampingId>(value["clamping"], reading.part_names[part.index()].clampings),
                {},
                value["fixed"].flag().value_or(false)};
    if (const OperationId step = value["operations"] ? OperationId() : step_meant(product, given.plan, setup.machine)) {
      setup.cuts.push_back({step, {}, {}});
    } else {
      const Value operations = value.needs("operations");
      for (const Value& cut : operations.items()) setup.cuts.push_back(read_cut(reading, part, cut));
      if (operations && setup.cuts.empty()) operations.refuse("is empty; list what is cut in this setup, or remove it");
    }
    given.plan.push_back(std::move(setup));
  }
  add_implied_steps(product, given);
  return given;
}

}  // namespace shoptwin
