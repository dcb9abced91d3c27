#pragma once

#include "scenarios/feedback/effort.hpp"

namespace shoptwin {

/// Tries every rule, and then measures, prices, plans again and searches, round after round. It gives the candidates
/// that were the best in their time, the last and best first, and notes the rounds in `record`.
std::vector<Candidate> run_feedback_loop(const Problem& problem, const Budget& budget, const Workplace& workplace,
                                         Feedback& record);

}  // namespace shoptwin
