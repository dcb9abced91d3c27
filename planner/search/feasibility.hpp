#pragma once

#include "planner/search/decoder.hpp"

namespace shoptwin {

struct Feasibility {
  enum class Answer { yes, no, unknown };
  Answer answer = Answer::unknown;
  std::vector<Decoder::Step> path;  ///< With `yes`, a valid plan, however poor.
};

/// Whether the part has any valid plan. Only alternatives and setups that remove a grip call for guesses, so the fixed
/// budget runs out only on parts with very many of both.
Feasibility find_any_plan(const SearchSpace& space);

}  // namespace shoptwin
