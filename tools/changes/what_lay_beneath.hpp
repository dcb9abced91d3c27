#pragma once

// An overlay says what a value should be, and not what it was. So a change also records what it found, and can tell
// later that this has moved: `needs` lists the named things that it changed, and `under` the values that it covered.

#include "tools/changes/change.hpp"

namespace shoptwin::changes {

/// The paths of the things in `shop` that the overlay changes, like ["machines", "SAW"].
Json things_needed(const Node& overlay, const Node& shop);

/// The overlay without its entries for things that the shop no longer has, which they would otherwise create anew.
/// Throws a Misfit if nothing is left, unless all that has gone is orders.
Effect for_what_is_left(const Json& change, const Node& overlay, const Node& shop);

/// For each value that the overlay sets, its path and what the scenario's own files and exports give there.
Json values_under(const Node& overlay, const Node& files);

/// A sentence for each value that the files now give otherwise than the change has recorded, and that it still covers.
std::vector<std::string> newer_values_covered(const Json& change, const Node& overlay, const Node& files,
                                              const Node& whole_shop);

}  // namespace shoptwin::changes
