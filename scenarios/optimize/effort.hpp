#pragma once

#include "scenarios/optimize/trials.hpp"

namespace shoptwin {

/// How long the loop may go on. With neither limit, it takes a number of evaluations that suits the shop's size.
struct Budget {
  std::optional<std::int64_t> evaluations;
  std::int64_t until_ns = 0;                ///< As in Allowance.
  const std::atomic<bool>* stop = nullptr;  ///< In memory that the workers share.

  bool is_out_of_time() const {
    return (stop != nullptr && *stop) || (until_ns != 0 && Allowance::now_ns() >= until_ns);
  }
};

/// How a budget is shared out. It is counted in evaluations, each the work of simulating one candidate, and steps on
/// the surrogate model count as their share of one. Without a time limit none of it depends on the computer.
struct Effort {
  /// `run` is a replication of the baseline.
  Effort(const Problem& problem, const Budget& budget, int jobs, const Replication& run);

  std::int64_t evaluations = 0;
  std::int64_t for_search = 0;  ///< The rest is for taking changes back.
  int rounds = 1;
  int chains = 2;
  double share_on_floor = 1;                 ///< Of a round; the rest is on the surrogate model.
  std::optional<int> first_round_for_tools;  ///< Of the search that keeps tools in; none if it has nothing to do.
  double evaluation_ns = 1;
  double surrogate_runs_an_evaluation = 1;
  double moves_an_evaluation = 1;  ///< Of the tabu search.
};

/// A large shop averages much of its own chance, and could afford hardly a step with the full number.
int replications_for(const Problem& problem, int in_a_small_shop);

}  // namespace shoptwin
