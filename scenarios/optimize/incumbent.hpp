#pragma once

#include "scenarios/experiment/execution.hpp"
#include "scenarios/optimize/effort.hpp"

namespace shoptwin {

/// The best candidate so far. Whatever a search finds must beat it on the floor, in one and the same set of
/// replications.
class Incumbent {
 public:
  /// It begins with the baseline. Evaluations and moves are counted in `record`.
  Incumbent(const Problem& problem, ReplicationSet replications, Feedback& record, const Execution& execution);

  /// Races the candidate against the best, and keeps it if it wins. Gives its fitness, which is none if it dropped out.
  Fitness challenge(Candidate candidate, std::optional<Move> made_by);
  /// Takes back each change that gains nothing, so that what is left is worth explaining and carrying out.
  void simplify(const Budget& budget, std::int64_t evaluations);
  /// Replications of the best, with their accounts and visits.
  std::vector<Replication> measure(int count) const;

  const Candidate& best() const { return leaders_.back(); }
  const Trial& trial() const { return trial_; }
  /// All that have been the best, the first of them the baseline.
  const std::vector<Candidate>& leaders() const { return leaders_; }

 private:
  const Problem& problem_;
  ReplicationSet replications_;
  Feedback& record_;
  const Execution& execution_;
  Trials trials_;
  std::vector<Candidate> leaders_;
  Trial trial_;
  double first_value_;
};

}  // namespace shoptwin
