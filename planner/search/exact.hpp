#pragma once

#include "planner/search/decoder.hpp"

namespace shoptwin {

/// The budget with which every search tries to tighten its bound.
inline constexpr std::int64_t kProofBudget = 2'000'000;

struct ExactResult {
  bool complete = false;            ///< The budget was enough, so `bound` is the optimum or the score to beat.
  Score bound = 0;                  ///< No valid plan scores less.
  std::vector<Decoder::Step> path;  ///< The best plan, if one was found that beats the given score.
};

/// Dynamic programming over sets of finished operations, for plans that score under `to_beat`.
/// It gives up after `budget` partial plans, and at once on a part of more than 128 operations.
ExactResult search_exactly(const SearchSpace& space, Score to_beat, std::int64_t budget);

}  // namespace shoptwin
