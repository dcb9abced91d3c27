#pragma once

#include "scenarios/calibrate/writing/noted.hpp"
#include "scenarios/calibrate/writing/open_orders.hpp"

namespace shoptwin::calibration {

/// What each step is called where the routing is written.
std::vector<std::string> step_names(const Twin& twin, const Routing& routing);
/// Gives a part or an order its `routing`, with all that is learned.
void write_routing(Noted& owner, const Twin& twin, NameId part, const Routing& routing);
/// Whether the log has rows of any of its steps.
bool has_rows(const Twin& twin, NameId part, const Routing& routing);
/// Each part that the log has rows of.
void write_parts(Noted& root, const Twin& twin);

}  // namespace shoptwin::calibration
