#pragma once

#include <span>

#include "scenarios/experiment/run.hpp"

namespace shoptwin {

/// A plan in use, with the part or order that it is for.
struct PlanEntry {
  PartId part;
  OrderId order;  ///< None for the part's own plan.
  const UsedPlan* used;

  /// "housing", or "housing for WO-7".
  std::string title(const Shop& shop) const;
};
std::vector<PlanEntry> plan_entries(const Run& run);
/// Whether any of the plan's operations has estimated times.
bool has_estimates(const Product& part, const Plan& plan);
/// "2 setups, 9 tool changes. Proven the best: ...".
std::string plan_summary(const Run& run, const PlanEntry& entry);
/// The other groups that may do a setup in this run; empty if none may.
std::string alternates_text(const Run& run, const Product& part, const Setup& setup);
/// The tool that an operation cuts with, or all of its set, like "FM50 + D8"; empty if it needs none.
std::string tools_text(const Shop& shop, const Product& part, const Cut& cut);
std::vector<std::string> tool_names(const Shop& shop, std::span<const ToolId> tools);

/// The people whom a setup's operations name in place of its machine's. A list is empty where they name none.
struct Skills {
  std::vector<std::string> crew;
  std::vector<std::string> setup_crew;
  int people = 1;
};
Skills skills_of(const Shop& shop, const Product& part, const Setup& setup);

}  // namespace shoptwin
