#pragma once

#include "scenarios/experiment/capacity.hpp"
#include "scenarios/experiment/study.hpp"

namespace shoptwin {

/// The answer names so many of the orders that are left out for want of a routing.
inline constexpr std::size_t kLeftOutInAnswer = 3;

/// The answer in a few sentences: when the work is done, which orders are at risk, and what holds the shop up.
std::vector<std::string> answer(const Study& study, const Run& run, const Capacity& capacity);
/// The sentence of that answer on the orders at risk. It is empty where only arriving orders have due dates.
std::string orders_at_risk(const Run& run);

/// Which of several variants gains most; empty if the base has no results.
std::string best_variant(const Study& study);
/// The answer to a customer's enquiry in one line.
std::string promise_headline(const Promise& promise, const WallClock& clock);

}  // namespace shoptwin
