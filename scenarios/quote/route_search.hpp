#pragma once

#include <span>
#include <vector>

#include "planner/search/planner.hpp"
#include "scenarios/experiment/execution.hpp"
#include "scenarios/quote/route_costs.hpp"

namespace shoptwin {

/// Plans the part by `money` for each quantity, and adds those plans to `costs`. It also adds the next cheapest routes,
/// and those that are the cheapest at other quantities up to `most`. The result has the search for each quantity. If
/// the part has no plan, that says why, and nothing is added.
std::vector<Planned> search_routes(const Scenario& scenario, PartId part, std::span<const int> quantities, int most,
                                   RouteCosts& costs, const Execution& execution);

}  // namespace shoptwin
