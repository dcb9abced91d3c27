#pragma once

#include <string>
#include <vector>

#include "scenarios/experiment/monthly_capacity.hpp"
#include "scenarios/experiment/study.hpp"

namespace shoptwin {

/// "2027-09".
std::string month_key(const Month& month);
/// "Sep".
std::string month_abbreviation(const Month& month);
/// "Sep 2027".
std::string month_name(const Month& month);
/// "May 2027 to Apr 2028".
std::string months_span_text(const MonthlyCapacity& plan);

/// "mill", "crew setters" or "fixture vise".
std::string resource_title(const ResourceMonths& resource);
/// "3", or "2.5" for a mean over a month in which the count changes.
std::string mean_count_text(double count);
/// "128%". A shortage never reads as 100%.
std::string share_text(const MonthLoad& load);
/// "20% more", or "20% less".
std::string margin_text(const char* direction);

/// The plan's answer: what runs short in which month, the overdue work and the tools to buy. With a forecast it also
/// has more and less demand, the lateness in the simulation, and the best remedy.
std::vector<std::string> plan_sentences(const Study& study, const Run& run, const MonthlyCapacity& plan);
/// How to read the figures, and which months are not whole ones.
std::string months_note(const Run& run, const MonthlyCapacity& plan);

}  // namespace shoptwin
