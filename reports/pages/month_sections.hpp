#pragma once

#include "reports/text/json_text.hpp"
#include "scenarios/experiment/monthly_capacity.hpp"
#include "scenarios/experiment/study.hpp"

namespace shoptwin {

/// For months.html: the capacity plan in words and tables.
Json months_values(const Study& study, const Run& run, const MonthlyCapacity& plan);
/// For months.js: the hours of the resources that get a chart.
Json months_chart_data(const MonthlyCapacity& plan);

}  // namespace shoptwin
