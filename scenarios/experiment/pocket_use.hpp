#pragma once

#include "sim/model/outcome.hpp"

namespace shoptwin {

/// What one replication shows of the pockets of a group that keeps its tools. Sisters count, and resident tools do not.
struct PocketUse {
  std::int64_t needed = 0;        ///< Summed over its lots.
  std::int64_t loaded_again = 0;  ///< The copies that were put in beyond one set for each of its machines.
};
PocketUse pocket_use(const Shop& shop, GroupId group, const Outcome& outcome);

/// The copies that were put into all the shop's magazines.
double all_tool_loads(const Outcome& outcome);

/// The time in the account for a cause that names this machine group.
Duration time_spent(const TimeAccount& account, Cause cause, GroupId group);

}  // namespace shoptwin
