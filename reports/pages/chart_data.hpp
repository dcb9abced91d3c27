#pragma once

#include "reports/text/json_text.hpp"
#include "scenarios/experiment/capacity.hpp"
#include "scenarios/experiment/study.hpp"

namespace shoptwin {

/// What the report's scripts draw: loads, states, the Gantt chart, variants, sweeps and searches.
Json chart_data(const Study& study, const Run& run, const Capacity& capacity);

/// Of that, only what the variants and a remedy need.
Json study_chart_data(const Study& study, const Run& run);

/// The timeline by machine. A bar is its start, length, state, order and setup; times are in seconds.
Json gantt_data(const Run& run);

}  // namespace shoptwin
