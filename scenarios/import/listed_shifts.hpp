#pragma once

#include "scenarios/import/rows.hpp"

namespace shoptwin {

/// Takes `shift_start`, `shift_end` and `shift_days` out of a work centre's row, and gives the row a `calendar` with
/// that shift in their place. The calendar is named after its hours, and is added to `calendars` unless it is there.
void make_calendar_of_shift(OpenTable& table, RowValues& row, std::vector<Node>& calendars);

}  // namespace shoptwin
