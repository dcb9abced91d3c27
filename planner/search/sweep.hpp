#pragma once

#include "planner/core/random_stream.hpp"
#include "planner/search/space.hpp"

namespace shoptwin {

/// A sequence with few setups, by a beam search in which each step is a whole setup that cuts all it can.
/// It keeps the alternatives of `model`. It is empty where the rules lead every line of the search into a dead end.
Sequence sweep_setups(const SearchSpace& space, const Sequence& model, int width, RandomStream& random);

}  // namespace shoptwin
