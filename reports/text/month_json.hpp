#pragma once

#include "reports/text/json_text.hpp"
#include "scenarios/experiment/monthly_capacity.hpp"
#include "scenarios/experiment/study.hpp"

namespace shoptwin {

/// The key `by_month` of `report --json`; docs/capacity.md describes it.
JsonObject months_json(const Study& study, const Run& run, const MonthlyCapacity& plan);

}  // namespace shoptwin
