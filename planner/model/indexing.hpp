#pragma once

#include "planner/model/equipment.hpp"
#include "planner/model/part.hpp"
#include "planner/model/plan.hpp"

namespace shoptwin {

// To index is to turn a machine's table, so that the spindle reaches the part from another direction.

/// How often one load of a setup is indexed. A cut without a direction leaves the table as it is.
struct Indexes {
  int between_cuts = 0;
  bool turns_back = false;  ///< The last direction is not the first, with which the next load begins.

  /// A turn back is never paid more often than a turn between cuts, so what compares less never takes longer.
  auto operator<=>(const Indexes&) const = default;
};

Indexes indexes_of(const Setup& setup);

/// How often a lot of so many loads turns back to its first direction: between its loads, or in a pool after each.
inline double turns_back_in(const MachineGroup& group, double loads) { return group.pool > 0 ? loads : loads - 1; }

/// The operation's directions that the clamping offers, as the operation lists them. The clamping may be none.
std::vector<DirectionId> directions_offered(const Part& part, OperationId operation, ClampingId clamping);

/// Gives each cut that has no direction one that the clamping offers, if there is any. Where a machine that could do
/// the setup has an `index_time`, they are the ones with the least indexing. Otherwise each cut gets the first listed.
void choose_directions(const Part& part, const Equipment& equipment, Setup& setup);

}  // namespace shoptwin
