#pragma once

#include "planner/core/random_stream.hpp"
#include "scenarios/optimize/trials.hpp"

namespace shoptwin {

/// The visits, last first, that set the makespan or made an order late or slow: each waited for the next one.
/// Where several orders are to blame it draws one, by its share of the blame. For cost there is no such chain.
std::vector<int> critical_chain(const Problem& problem, const Replication& run, RandomStream& random);

/// The prices that hold before anything is measured: time, or for the cost objective money.
Prices flat_prices(const Problem& problem);

/// What some runs of a schedule, with their accounts and visits, say that a second of each machine, fixture and tool is
/// worth: the more it is used, waited for and on the critical chain, the dearer. A pocket costs the time that its group
/// lost for want of them.
Prices measured_prices(const Problem& problem, std::span<const Replication> runs, RandomStream& random);

/// What a lot of so many pieces pays for a plan.
double price_of(const Problem& problem, PartId part, const Plan& plan, double pieces, const Prices& prices);

/// The three dearest things in words, and the dearest pockets if any have a price.
std::string dearest(const Shop& shop, const Prices& prices);

}  // namespace shoptwin
