#include "scenarios/experiment/rerun.hpp"

#include <algorithm>

#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/experiment/money.hpp"
#include "scenarios/experiment/order_costs.hpp"
#include "scenarios/experiment/replications.hpp"

namespace shoptwin {
namespace {

/// The stored plans of those parts and orders that the changed scenario still has, for the same part.
Plans surviving_plans(const Run& stored, const Node& changed) {
  const auto entries = [&](std::string_view section) {
    std::map<std::string_view, const Node*> found;
    if (const Node* map = changed.find(section)) {
      for (const Node& entry : map->entries()) found[entry.key] = entry.is(Node::Kind::null) ? nullptr : &entry;
    }
    return found;
  };
  auto parts = entries("parts");
  auto orders = entries("orders");
  const Shop& shop = stored.shop();
  Plans plans = stored.plans;
  std::erase_if(plans.of_parts, [&](const auto& entry) { return parts[shop.parts[entry.first].name] == nullptr; });
  std::erase_if(plans.of_orders, [&](const auto& entry) {
    const Order& order = shop.orders[entry.first];
    // A forecast order has its part in its name, and its plan does no harm once it is gone.
    if (order.is_forecast) return false;
    const Node* part = orders[order.name] != nullptr ? orders[order.name]->find("part") : nullptr;
    return part == nullptr || part->text != shop.parts[order.part].name;
  });
  return plans;
}

/// A stored plan that names what the shop no longer has is no fault of the user's input, but an answer.
Findings as_findings(const InputError& error) {
  Findings findings;
  for (Diagnostic diagnostic : error.diagnostics) {
    if (diagnostic.severity != Severity::error) continue;
    if (diagnostic.file != kStoredPlans) throw error;
    const auto& [kind, name] = diagnostic.unknown;
    diagnostic.code = kind == "machine" || kind == "tool" || kind == "clamping" ? kind : "missing-operation";
    diagnostic.message = kind.empty()
                             ? "the stored plan no longer fits: " + diagnostic.message
                             : fmt::format("there is no {} {} any more; plan again with `run`", kind, in_quotes(name));
    findings.push_back(diagnostic);
  }
  return findings;
}

/// The repeat of a replication, without what the database's format had no place for when that was stored.
Outcome as_far_as_stored(Outcome repeated, const Outcome& stored) {
  // Format 1 has no counts by stream.
  if (stored.streams.empty()) repeated.streams.clear();
  for (const GroupId id : repeated.machines.ids()) {
    // Formats 1 and 2 have no unmanned time.
    if (stored.machines[id].unmanned == kNever) repeated.machines[id].unmanned = kNever;
    if (!has_cell_figures(stored)) repeated.machines[id].tool_loads = kNotStored;
  }
  if (!has_cell_figures(stored)) repeated.unmanned_periods.clear();
  for (const OrderId id : stored.orders.ids()) {
    if (stored.orders[id].cost == kCostNotStored) repeated.orders[id].cost = kCostNotStored;
  }
  return repeated;
}

bool is_same_move(const ToolMove& a, const ToolMove& b) {
  const auto what_is_stored = [](const ToolMove& move) {
    const Stretch& at = move.changeover;
    return std::tuple(+at.machine, at.member, at.order, at.number, +at.setup, at.start, move.tool, move.copies);
  };
  return what_is_stored(a) == what_is_stored(b);
}

}  // namespace

Run rerun(const Run& stored, const Overlays& overlays, const Execution& execution, Problems& problems) {
  const Document& before = stored.scenario().document;
  Problems trial;
  const Plans plans = surviving_plans(stored, before.with(overlays, trial).root());
  const Document planned = before.with_text(yaml_document(plans_overlay(stored.shop(), plans)), kStoredPlans, problems);
  Variant variant;
  try {
    variant = read_base(planned.with(overlays, problems), problems);
  } catch (const InputError& error) {
    Run refused;
    refused.findings = as_findings(error);
    return refused;
  }
  variant.name = stored.variant.name;
  Run again = std::move(run_variants({variant}, execution, problems).front());
  // The stored run may have been paid for as long as another variant of its study.
  if (stored.shop().horizon == kNever) again.paid_until = std::max(again.paid_until, stored.paid_until);
  pay_alike({&again, 1});
  return again;
}

std::optional<std::string> first_difference(const Run& stored, const Run& again) {
  if (stored.findings.empty() != again.findings.empty()) return "only one of the two could be finished";
  for (const auto& [number, outcome] : stored.results.outcomes) {
    const auto found = again.results.outcomes.find(number);
    if (found == again.results.outcomes.end() || as_far_as_stored(found->second, outcome) != outcome)
      return fmt::format("replication {} differs", number);
  }
  if (!stored.results.outcomes.contains(1)) return std::nullopt;
  if (unfolded(stored.results.timeline) != unfolded(again.results.timeline) ||
      unfolded(stored.results.station_timeline) != unfolded(again.results.station_timeline))
    return "the timeline differs";
  if (!std::ranges::equal(stored.results.tool_moves, again.results.tool_moves, is_same_move))
    return "the tools that go into the magazines differ";
  return std::nullopt;
}

}  // namespace shoptwin
