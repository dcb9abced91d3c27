#pragma once

#include "planner/geometry/solid.hpp"
#include "tools/cad/step_text.hpp"

namespace shoptwin::cad {

/// Adds the datums and tolerances that an AP242 file attaches to the solid's faces. Those that it only draws are not
/// read.
void read_tolerances(const StepText& file, geometry::Solid& solid);

}  // namespace shoptwin::cad
