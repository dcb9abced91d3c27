#pragma once

#include "planner/search/space.hpp"

namespace shoptwin {

/// Gives the space's stations, choices and changes the scores that the goal puts on them.
void set_scores(SearchSpace& space, const Equipment& equipment, const Goal& goal);

}  // namespace shoptwin
