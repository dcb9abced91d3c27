#pragma once

#include "scenarios/feedback/trials.hpp"

namespace shoptwin {

/// How long the loop may go on. With neither limit, it takes a number of evaluations that suits the shop's size.
struct Budget {
  std::optional<std::int64_t> evaluations;
  std::int64_t until_ns = 0;                ///< As in Allowance.
  const std::atomic<bool>* stop = nullptr;  ///< In memory that the workers share.
};

/// Measures, prices, plans again and combines, round after round. It gives the best candidate, without any change that
/// it can do without, and notes the rounds in `record`. Its draws are none that a run uses.
Candidate run_feedback_loop(const Problem& problem, const Budget& budget, const Workplace& workplace, Feedback& record);

}  // namespace shoptwin
