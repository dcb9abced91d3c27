#pragma once

#include "tools/server/guard.hpp"
#include "tools/server/served_scenario.hpp"

namespace shoptwin::serve {

/// Every address of the page. A GET changes nothing. Both arguments must outlive the site.
Site site_of(ServedScenario& served, const Guard& guard);

}  // namespace shoptwin::serve
