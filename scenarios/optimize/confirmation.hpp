#pragma once

#include "scenarios/experiment/figures.hpp"
#include "scenarios/optimize/problem.hpp"

namespace shoptwin {

/// The objective's figure in one replication, with the orders' weights where it is about lateness.
double objective_value(const Shop& shop, ShopObjective objective, const Outcome& outcome);
/// Whether those weights make it differ from the plain figure.
bool is_weighted(const Shop& shop, ShopObjective objective);
/// `run` less `base` in that figure, replication by replication.
Estimate change_in(ShopObjective objective, const Run& run, const Run& base);

enum class Confirmed { better, not_clearly, does_harm };

/// Holds a candidate's run against the baseline's, on the replications that `run` uses.
Confirmed confirm(const Problem& problem, const Candidate& candidate, const Run& run);

}  // namespace shoptwin
