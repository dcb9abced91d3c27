#pragma once

#include <map>
#include <vector>

#include "planner/core/ids.hpp"

namespace shoptwin {

/// For each list of crews, the seconds of work that any person of them may do.
using WorkOfCrews = std::map<std::vector<CrewId>, double>;

/// For each list, the share of its work that each of its crews gets when the crews are loaded as evenly as the lists
/// allow. So a crew is over its capacity only if no other could take work off it. A crew without any capacity gets work
/// only as the first of a list in which none has any.
std::map<std::vector<CrewId>, std::vector<double>> crew_shares(const WorkOfCrews& work,
                                                               const Table<CrewId, double>& capacity_s);

}  // namespace shoptwin
