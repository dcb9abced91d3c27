#pragma once

#include "tools/server/visit.hpp"

namespace shoptwin::serve {

// What each screen's template needs, beyond the scenario's facts that all of them get.

Json orders_values(Visit& visit);
Json what_if_values(Visit& visit);
Json promise_values(Visit& visit);
Json release_values(Visit& visit);
Json history_values(Visit& visit);

// In today.cpp.
Json today_values(Visit& visit);
/// For the other screens: what is open under Today and bears on their figures, as a sentence; false if nothing is.
Json reservations(const Visit& visit);

}  // namespace shoptwin::serve
