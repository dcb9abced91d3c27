#pragma once

#include "reports/text/json_text.hpp"
#include "scenarios/experiment/capacity.hpp"

namespace shoptwin {

/// The style of a cell with this load.
const char* heat_level(double share, bool has_hours, bool is_over);

/// Two tables of load as a share of the available hours, for the first periods of these groups: as the due dates
/// require it, and as the simulation lets it fall.
Json heat_maps(const Run& run, const Capacity& capacity, const std::vector<GroupId>& groups, int periods);

}  // namespace shoptwin
