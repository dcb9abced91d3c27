#pragma once

#include "planner/geometry/solid.hpp"
#include "tools/cad/step_text.hpp"

namespace shoptwin::cad {

/// Reads one solid with OpenCASCADE, in millimetres. `choice` is its name or its place by size, and may be empty if
/// the file has only one. Throws a Refusal.
geometry::Solid read_solid(const StepText& file, const std::string& choice);

}  // namespace shoptwin::cad
