#pragma once

#include <string>

#include "scenarios/load/scenario.hpp"

namespace shoptwin {

/// The overlay that gives a machine group or a crew so many more at all times: in its `count`, and at each date of its
/// `count_from`. `section` is "machines" or "crews", and the group is not unlimited.
Node overlay_with_more(const Scenario& scenario, const char* section, const std::string& name, int more);

}  // namespace shoptwin
