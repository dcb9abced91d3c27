#pragma once

#include "scenarios/experiment/capacity.hpp"

namespace shoptwin {

/// A period's first day as a date, or for a month just "2027-09".
std::string period_name(const Run& run, const Capacity& capacity, int period);

/// What a reader of the load must know: which groups are overloaded and when, and where people set the limit and not
/// the machines.
std::vector<std::string> capacity_sentences(const Run& run, const Capacity& capacity);

}  // namespace shoptwin
