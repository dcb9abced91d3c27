#pragma once

#include "tools/shoptwin/serve/desk.hpp"
#include "tools/shoptwin/serve/guard.hpp"

namespace shoptwin::serve {

/// Every address of the page. A GET changes nothing. Both arguments must outlive the site.
Site site_of(Desk& desk, const Guard& guard);

}  // namespace shoptwin::serve
