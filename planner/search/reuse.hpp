#pragma once

#include <functional>

#include "planner/search/planner.hpp"

namespace shoptwin {

// A fixture or tool that takes time to install is installed once if two setups of a plan use it on the same machine.
// The searches give each setup a price of its own, and cannot see that. So the part is searched several times, each
// time with another set of installations paid for in advance, and the best plan is kept.

/// Those that two setups of the part could share, where the goal is the lot's time or money. The tools that are
/// `loaded` at the start are among them, with no time.
std::vector<Installation> shareable_installations(const Part& part, const Equipment& equipment, const Goal& goal);

/// The seconds that every plan spends on those of the installations that are of tools it cannot do without.
double least_tool_loads_among(const Part& part, const std::vector<Installation>& installations);

/// `search` plans the part for a goal, and gives the lower bound of that goal's own sum. It calls a plan optimal only
/// if there is no other.
Planned plan_with_reuse(const Part& part, const Equipment& equipment, const Goal& goal, SearchSettings settings,
                        const std::function<Planned(const Goal&, const SearchSettings&)>& search);

}  // namespace shoptwin
