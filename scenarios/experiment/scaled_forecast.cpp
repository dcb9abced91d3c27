#include "scenarios/experiment/scaled_forecast.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "scenarios/document/limits.hpp"
#include "scenarios/experiment/planning.hpp"

namespace shoptwin {
namespace {

Variant read_with_scale(const Document& document, double factor) {
  // The warnings have been heard for the forecast as it is.
  Problems unheard;
  const double scale = Value(&document.root(), unheard)["demand"]["scale"].share(0, limits::kMostScale).value_or(1);
  Node entry = Node::of(fmt::format("{:.10f}%", 100 * scale * factor)).as("scale");
  return read_base(document.with(Node::map({Node::map({std::move(entry)}).as("demand")}), unheard), unheard);
}

/// The orders have other numbers in the new shop, and keep only their names.
Plans plans_carried_over(const Run& from, const Shop& to) {
  Plans plans{from.plans.of_parts, {}};
  std::map<std::string_view, const UsedPlan*> of_orders;
  for (const auto& [order, used] : from.plans.of_orders) of_orders[from.shop().orders[order].name] = &used;
  for (const OrderId id : to.orders.ids()) {
    if (const auto own = of_orders.find(to.orders[id].name); own != of_orders.end()) plans.of_orders[id] = *own->second;
  }
  return plans;
}

/// A part may have had no orders so far, or only such as have plans of their own.
void plan_new_parts(Run& run) {
  std::set<PartId> unplanned;
  for (const OrderId id : run.shop().orders.ids()) {
    const PartId part = run.shop().orders[id].part;
    if (!run.plans.of_orders.contains(id) && !run.plans.of_parts.contains(part)) unplanned.insert(part);
  }
  if (unplanned.empty()) return;
  Run planned;
  planned.variant = run.variant;
  PlanRequest request;
  request.only.assign(unplanned.begin(), unplanned.end());
  make_plans({&planned, 1}, request, {});
  if (!planned.findings.empty()) throw InputError(planned.findings.front().message);
  run.plans.of_parts.merge(planned.plans.of_parts);
}

}  // namespace

Run with_scaled_forecast(const Run& run, double factor) {
  Run scaled;
  scaled.variant = read_with_scale(run.scenario().document, factor);
  scaled.plans = plans_carried_over(run, scaled.shop());
  plan_new_parts(scaled);
  return scaled;
}

}  // namespace shoptwin
