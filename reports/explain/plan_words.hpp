#pragma once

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
/// "2 setups, 9 tool changes. Proven the best: ...".
std::string plan_summary(const Run& run, const PlanEntry& entry);
/// The other groups that may do a setup in this run; empty if none may.
std::string alternates_text(const Run& run, const Product& part, const Setup& setup);

}  // namespace shoptwin
