#pragma once

#include <string>

#include "planner/model/equipment.hpp"
#include "planner/model/part.hpp"

namespace shoptwin {

/// For a part with no valid plan, names operations and rules that conflict. Without any one of them, the rest do not.
std::string explain_conflict(const Part& part, const Equipment& equipment);

}  // namespace shoptwin
