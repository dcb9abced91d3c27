#pragma once

#include "scenarios/experiment/capacity.hpp"

namespace shoptwin {

/// A period's first day as a date, or for a month just "2027-09".
std::string period_name(const Run& run, const Capacity& capacity, int period);

/// "Mon 2027-01-04 06:00 to Fri 2027-01-08 13:10", for the span that utilization is a share of.
std::string measured_span_text(const Run& run);
/// The days that the hours of the capacity table are summed over.
std::string capacity_span_text(const Run& run, const Capacity& capacity);

/// What a reader of the load must know: which groups are overloaded and when, and where people set the limit and not
/// the machines.
std::vector<std::string> capacity_sentences(const Run& run, const Capacity& capacity);

}  // namespace shoptwin
