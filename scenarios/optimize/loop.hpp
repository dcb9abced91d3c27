#pragma once

#include "scenarios/experiment/execution.hpp"
#include "scenarios/optimize/effort.hpp"

namespace shoptwin {

/// Tries every rule, and then measures, prices, plans again and searches, round after round. It gives the candidates
/// that were the best in their time, the last and best first, and notes the rounds in `record`.
std::vector<Candidate> run_feedback_loop(const Problem& problem, const Budget& budget, const Execution& execution,
                                         Feedback& record);

}  // namespace shoptwin
