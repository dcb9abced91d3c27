#pragma once

#include "tools/server/served_scenario.hpp"

namespace shoptwin::serve {

/// All that a user should settle before trusting a figure. Each has a `kind`, a `text`, and what its form needs.
Json notices_of(ServedScenario& served, const ShopView& shop);

/// The same in one sentence, for the other screens and the release pack; empty if there is nothing.
std::string reservations_in(const Json& notices);
inline std::string reservations_of(ServedScenario& served, const ShopView& shop) {
  return reservations_in(notices_of(served, shop));
}

}  // namespace shoptwin::serve
