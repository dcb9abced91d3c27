#pragma once

#include <span>
#include <vector>

#include "scenarios/quote/route_costs.hpp"

namespace shoptwin {

/// A quantity at which the cheapest route changes. Routes go by their numbers.
struct BreakEven {
  int quantity = 0;  ///< The least at which `to` is cheaper than `from`.
  int from = 0;
  int to = 0;
  /// Where part loads or lots make the two take turns at being cheaper, the last quantity at which `to` was seen to
  /// take over again. Otherwise it equals `quantity`.
  int last_turn = 0;
};

/// The changes between 1 and `most` pieces, on mean costs and only roughly. It is quick.
std::vector<int> rough_break_evens(RouteCosts& costs, int most);

/// The changes between 1 and `most` pieces, rising. They agree with the cheapest route at each of the asked quantities.
std::vector<BreakEven> break_evens(RouteCosts& costs, std::span<const int> asked, int most);

}  // namespace shoptwin
