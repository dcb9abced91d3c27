#pragma once

#include "planner/model/plan_rules.hpp"
#include "scenarios/document/diagnostics.hpp"

namespace shoptwin {

/// What the release gate said of a run.
struct Verdict {
  Findings findings;
  std::string hash;  ///< Of the shop and plans that it judged.
  /// Enough of it to tell packs apart.
  std::string short_hash() const { return hash.substr(0, 12); }
  bool ok() const { return !has_errors(findings); }
};

}  // namespace shoptwin
