#pragma once

#include "scenarios/decide/combinations.hpp"
#include "scenarios/decide/decisions.hpp"

namespace shoptwin {

/// A combination that has been simulated on the scenario's own draws.
struct Tried {
  double price = 0;
  TrialFigures figures;
  bool is_whole = true;  ///< Otherwise it lost its race, and has only the first replications.
};
using AllTried = std::map<Combination, Tried>;

/// Whether a combination that could be run leaves less than the base within the window, whose figures are the ones
/// shown.
bool gains_in_window(const AllTried& tried, const Combination& combination, ShopObjective objective);

/// The combinations that are better than all cheaper ones within the budget, by price.
std::vector<Combination> front_of(const AllTried& tried, const RemedyRequest& request);

/// Tries combinations within the budget: all if the effort covers that, and otherwise those near the front that promise
/// most. `tried` has the base and each option alone. The result says whether all were tried.
bool search_front(Combinations& combinations, const RemedyRequest& request, const Execution& execution,
                  AllTried& tried);

}  // namespace shoptwin
