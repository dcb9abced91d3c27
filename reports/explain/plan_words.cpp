#include "reports/explain/plan_words.hpp"

#include <algorithm>
#include <cmath>

#include "planner/core/words.hpp"
#include "planner/model/plan_rules.hpp"
#include "planner/model/steps.hpp"
#include "scenarios/experiment/amounts.hpp"

namespace shoptwin {
namespace {

/// What is known about better plans than one of this `value`. It states the gap to the lower bound and not the bound
/// itself, because a long time is rounded to hours, and a bound that is minutes lower would read like the plan's own.
std::string proof_sentence(Objective objective, double value, const UsedPlan& used) {
  // Times are whole milliseconds, and a cost has ten digits. A smaller gap is only rounding.
  constexpr double kLeastGapSeconds = 1e-3;
  constexpr double kLeastGapShare = 1e-10;
  const double gap = value - used.lower_bound;
  const bool is_best =
      used.optimal || gap <= (objective == Objective::time ? kLeastGapSeconds : kLeastGapShare * value);
  if (is_best) {
    return fmt::format("Proven the best: no plan {}.", objective == Objective::time     ? "is quicker"
                                                       : objective == Objective::setups ? "has fewer setups"
                                                                                        : "costs less");
  }
  return fmt::format("Not proven the best, but no other plan can save more than {}.",
                     objective == Objective::time    ? spoken(from_seconds(gap))
                     : objective == Objective::cost  ? fmt::format("{:.8g} of that cost", gap)
                     : objective == Objective::money ? money_text(gap, "") + " of that cost"
                                                     : counted(std::llround(gap), "setup"));
}

}  // namespace

std::string PlanEntry::title(const Shop& shop) const {
  return order ? fmt::format("{} for {}", shop.parts[part].name, shop.orders[order].name) : shop.parts[part].name;
}

std::vector<PlanEntry> plan_entries(const Run& run) {
  std::vector<PlanEntry> entries;
  for (const auto& [part, used] : run.plans.of_parts) entries.push_back({part, {}, &used});
  for (const auto& [order, used] : run.plans.of_orders)
    entries.push_back({run.shop().orders[order].part, order, &used});
  return entries;
}

bool has_estimates(const Product& part, const Plan& plan) {
  return std::ranges::any_of(plan, [&](const Setup& setup) {
    return std::ranges::any_of(setup.cuts, [&](const Cut& cut) { return part.operations[cut.operation].is_estimated; });
  });
}

std::string plan_summary(const Run& run, const PlanEntry& entry) {
  const Scenario& scenario = run.scenario();
  const UsedPlan& used = *entry.used;
  const Product& part = scenario.shop.parts[entry.part];
  const PlanFigures figures = measure(part, scenario.shop, scenario.goal(entry.part), used.plan);
  std::string text = counted(figures.setups, "setup");
  if (!part.routed && figures.splits > 0)
    text += fmt::format(", {} of a feature between setups", counted(figures.splits, "split"));
  if (!part.routed) text += ", " + counted(figures.tool_changes, "tool change");
  const bool is_unpriced = has_nothing_to_count(part, scenario.shop, scenario.goal(entry.part));
  if (scenario.objective == Objective::cost && !is_unpriced) {
    text += fmt::format(", cost {:.10g}", figures.cost);
  } else if (scenario.objective == Objective::money) {
    text += fmt::format(", cost {} for a lot of {:.6g}", money_text(figures.cost, scenario.currency),
                        scenario.lot_sizes[entry.part]);
  } else if (scenario.objective == Objective::time) {
    text +=
        fmt::format(", {} for a lot of {:.4g}", spoken(from_seconds(figures.lot_s)), scenario.lot_sizes[entry.part]);
  }
  if (has_estimates(part, used.plan)) text += ", on estimated times";
  if (used.algorithm == "feedback") return text + ". `optimize` chose this plan because it suits the whole shop.";
  if (used.algorithm == "given") text += ", as given";
  if (is_unpriced) return text + ". It has no cost, because nothing that it uses has a `cost_per_operation`.";
  if (part.routed && scenario.objective == Objective::setups) return text + ", one for each step of its routing.";
  return text + ". " + proof_sentence(scenario.objective, figures.value(scenario.objective), used);
}

std::string alternates_text(const Run& run, const Product& part, const Setup& setup) {
  if (!run.shop().alternates_free || setup.fixed) return "";
  std::vector<std::string> names;
  for (const GroupId id : alternates_of(part, run.shop(), setup)) names.push_back(run.shop().machines[id].name);
  return listed(names, "or");
}

std::string tools_text(const Shop& shop, const Product& part, const Cut& cut) {
  std::string text;
  part.operations[cut.operation].for_each_tool(
      cut.tool, [&](ToolId tool) { text += (text.empty() ? "" : " + ") + shop.tools[tool].name; });
  return text;
}

std::vector<std::string> tool_names(const Shop& shop, std::span<const ToolId> tools) {
  std::vector<std::string> names;
  for (const ToolId tool : tools) names.push_back(shop.tools[tool].name);
  return names;
}

Skills skills_of(const Shop& shop, const Product& part, const Setup& setup) {
  const Staffing staffing = Staffing::of(part, shop.machines[setup.machine], setup.cuts);
  const auto names = [&](bool is_named, const std::vector<CrewId>* crews) {
    std::vector<std::string> all;
    for (const CrewId crew : is_named ? *crews : std::vector<CrewId>()) all.push_back(shop.crews[crew].name);
    return all;
  };
  return {names(staffing.names_crew, staffing.crew), names(staffing.names_setup_crew, staffing.setup_crew),
          staffing.people};
}

}  // namespace shoptwin
