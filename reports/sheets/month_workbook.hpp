#pragma once

#include "reports/sheets/workbook.hpp"
#include "scenarios/experiment/monthly_capacity.hpp"

namespace shoptwin {

/// The capacity plan's sheets, with a chart of load against capacity for each tight resource.
void add_capacity_plan(WorkbookWriter& book, const Run& run, const MonthlyCapacity& plan);

}  // namespace shoptwin
