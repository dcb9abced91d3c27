#include "scenarios/load/variants.hpp"

#include <algorithm>
#include <set>

#include "scenarios/document/limits.hpp"
#include "scenarios/document/overlay.hpp"
#include "scenarios/document/value.hpp"
#include "scenarios/document/yaml_writer.hpp"

namespace shoptwin {
namespace {

struct Change {
  std::string name;
  Origin origin;
  std::vector<Node> overlays;
  std::vector<std::pair<std::string, std::string>> swept;
};

void refuse_own_sections(const std::string& key, const Origin& origin, Problems& problems) {
  if (key != "what_if" && key != "sweep" && key != "options" && key != "currency" && key != "time_unit" &&
      key != "format")
    return;
  problems.error(origin, "a variant cannot change `{}`; set it at the top of the file", key);
}

std::vector<Change> read_what_ifs(const Value& section) {
  std::vector<Change> changes;
  for (const Value& entry : section.entries()) {
    for (const Value& key : entry.entries())
      refuse_own_sections(key.key(), key.node().key_origin(), section.problems());
    changes.push_back({entry.key(), entry.node().key_origin(), {}, {}});
    if (entry.is(Node::Kind::map)) changes.back().overlays.push_back(entry.node());
  }
  return changes;
}

std::vector<Change> read_sweep(const Value& section, const Node& base) {
  std::vector<Change> changes(section.entries().empty() ? 0 : 1);
  for (const Value& axis : section.entries()) {
    const Origin origin = axis.node().key_origin();
    const std::vector<std::string> path = split_path(axis.key(), origin);
    refuse_own_sections(path[0], origin, section.problems());
    const std::span<const Node> values = axis.node().items();
    if (values.empty()) axis.refuse("has no values; list them like [2, 3]");
    if (changes.size() * values.size() > limits::kVariants) {
      throw InputError(origin, fmt::format("the sweep has more than {} combinations, the limit; sweep fewer values",
                                           limits::kVariants));
    }
    std::vector<Change> crossed;
    for (const Change& before : changes) {
      for (const Node& value : values) {
        Change& change = crossed.emplace_back(before);
        const std::string shown = value.is(Node::Kind::text) ? value.text : yaml_line(value);
        change.name += fmt::format("{}{}={}", change.name.empty() ? "" : ",", axis.key(), shown);
        change.origin = origin;
        change.overlays.push_back(overlay_for(base, path, value, origin));
        change.swept.emplace_back(axis.key(), shown);
      }
    }
    changes = std::move(crossed);
  }
  return changes;
}

}  // namespace

Document without_variants(const Document& document) { return document.without({"what_if", "sweep", "options"}); }

void warn_of_unused(const Scenario& base, const Scenario& variant, const std::string& name, Problems& problems) {
  std::set<std::pair<std::string_view, std::string_view>> accounted;
  for (const MachineGroup& group : base.shop.machines) accounted.emplace("machines", group.name);
  for (const Fixture& fixture : base.shop.fixtures) accounted.emplace("fixtures", fixture.name);
  for (const Product& part : variant.shop.parts) {
    for (const Operation& operation : part.operations) {
      for (const auto& option : operation.machines)
        accounted.emplace("machines", variant.shop.machines[option.machine].name);
    }
    for (const Clamping& clamping : part.clampings) {
      if (clamping.fixture) accounted.emplace("fixtures", variant.shop.fixtures[clamping.fixture].name);
    }
  }
  const auto check = [&](std::string_view section, const std::string& added, const char* mend) {
    if (accounted.contains({section, added})) return;
    problems.warning(variant.origin_of({section, added}),
                     "{} adds {}, which nothing uses; {}, or raise the `count` of one "
                     "that exists",
                     name, in_quotes(added), mend);
  };
  for (const MachineGroup& group : variant.shop.machines)
    check("machines", group.name, "list it among operations' `machines`");
  for (const Fixture& fixture : variant.shop.fixtures)
    check("fixtures", fixture.name, "name it in a clamping or a step");
}

Variant read_base(const Document& document, Problems& problems) {
  return {std::string(kBaseName), std::make_shared<Scenario>(read_scenario(without_variants(document), problems)), {}};
}

std::vector<Variant> read_variants(const Document& document, Problems& problems) {
  std::vector<Change> changes = read_what_ifs(Value(document.root().find("what_if"), problems));
  try {
    for (Change& change : read_sweep(Value(document.root().find("sweep"), problems), document.root()))
      changes.push_back(std::move(change));
  } catch (const InputError& error) {
    for (const Diagnostic& diagnostic : error.diagnostics) problems.add(diagnostic);
  }
  std::set<std::string_view> names{kBaseName};
  for (const Change& change : changes) {
    if (!names.insert(change.name).second)
      problems.error(change.origin, "there is already a variant {}; rename or remove one", in_quotes(change.name));
  }
  std::vector<Variant> variants{read_base(document, problems)};
  const std::shared_ptr<const Scenario> base = variants[0].scenario;
  const double rows = static_cast<double>(
      (changes.size() + 1) * (base->shop.orders.size() + base->shop.machines.size() + base->shop.parts.size()));
  if (changes.size() > limits::kVariants || rows * std::max(10, base->replications) > limits::kResultRows) {
    if (!changes.empty()) {
      problems.error(changes.back().origin,
                     "the study has more than {} variants or {:.0f} rows of results, the limit; use fewer",
                     limits::kVariants, limits::kResultRows);
    }
    problems.stop_on_errors();
  }
  for (const Change& change : changes) {
    Problems own;
    try {
      Document changed = without_variants(document);
      for (const Node& overlay : change.overlays) changed = changed.with(overlay, own);
      const auto scenario = std::make_shared<Scenario>(read_scenario(changed, own));
      warn_of_unused(*base, *scenario, change.name, own);
      variants.push_back({change.name, scenario, change.swept});
      for (const Diagnostic& diagnostic : own.take()) problems.add(diagnostic);
    } catch (const InputError& error) {
      problems.add_from(error, "variant", change.name);
      if (problems.errors() > 10) break;
    }
  }
  problems.stop_on_errors();
  return variants;
}

}  // namespace shoptwin
