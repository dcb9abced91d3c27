#pragma once

#include "scenarios/optimize/problem.hpp"

namespace shoptwin {

/// In shop words, a sentence each: what `best` gains over `baseline`, then each thing that it does differently.
std::vector<std::string> explain_gain(const Run& baseline, const Run& best, ShopObjective objective);

/// Why a candidate that looked better in the search is not recommended.
std::string explain_doubt(const Run& baseline, const Run& doubtful, ShopObjective objective);

/// That the baseline is kept because the search found nothing better.
std::string explain_no_gain(const Problem& problem);

}  // namespace shoptwin
