#pragma once

#include "reports/text/json_text.hpp"
#include "scenarios/experiment/run.hpp"

namespace shoptwin {

/// A plan with its figures for the goal's lot size.
JsonObject one_plan_json(const Scenario& scenario, PartId id, const Goal& goal, const UsedPlan& used);

/// An own cost by line. Only a quote has the line `once`.
Json cost_lines_json(const CostLines& lines, bool with_once);

}  // namespace shoptwin
