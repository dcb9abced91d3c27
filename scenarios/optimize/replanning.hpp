#pragma once

#include "scenarios/optimize/readings.hpp"

namespace shoptwin {

/// The parts to plan again in this round: all that have not been yet, or else some, the more likely the more their
/// orders pay.
std::vector<PartId> parts_to_plan(const Problem& problem, const Candidate& best, const Prices& prices, int round,
                                  RandomStream& random);

/// Some cheap plans of a part at these prices. For the objective `cost`, the first round also has the cheapest routes
/// by `money`. None loses more pieces than the baseline's.
std::vector<Plan> plans_at_prices(const Problem& problem, PartId part, const Prices& prices, int round,
                                  RandomStream& random);

/// Adds them. The first plan stays; of the others, the dearest at these prices make room.
void add_to_pool(const Problem& problem, PartId part, const std::vector<Plan>& plans, const Prices& prices,
                 PlanPool& pool);

/// For each part that may be planned again, its plan in the baseline.
PlanPool first_pool(const Problem& problem);

}  // namespace shoptwin
