#pragma once

#include "scenarios/experiment/figures.hpp"
#include "sim/model/costs.hpp"

namespace shoptwin {

/// Puts wages and daily costs into the cost of runs that are compared with each other. Those with a horizon pay up to
/// it. The others all pay for the same time: until the latest due date, the longest mean makespan, or the instant until
/// which one of them has paid already, whichever is latest.
void pay_alike(std::span<Run* const> runs);
void pay_alike(std::span<Run> runs);

Estimate cost_of(const Run& run, CostKind kind);
/// Whether the shop has wages or daily costs.
bool has_standing_costs(const Shop& shop);
/// What the run's cost has no rates for, like "wages".
std::vector<std::string> left_out_of_cost(const Shop& shop);
/// One or two sentences for wherever cost is shown: what it leaves out, and for how long wages are paid.
std::string cost_note(const Run& run);

}  // namespace shoptwin
