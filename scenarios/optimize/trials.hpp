#pragma once

#include "scenarios/experiment/feedback.hpp"
#include "scenarios/optimize/allowance.hpp"
#include "scenarios/optimize/fitness.hpp"
#include "sim/engine/simulate.hpp"

namespace shoptwin {

/// A schedule that has been simulated.
struct Trial {
  Schedule schedule;
  Fitness fitness;
  std::vector<double> energies;  ///< One for each replication.
  Replication first;             ///< With its visits.
};

/// Some replications, on which candidates meet each other and the baseline.
struct ReplicationSet {
  int first = 1;
  int count = 1;
  Margin margin = Margin::standard_error;
};

/// Simulates candidates, all on common random numbers, and counts them.
class Trials {
 public:
  Trials(const Problem& of, ReplicationSet replications, Meter allowed = {});

  Schedule schedule(const Candidate& candidate);
  Candidate candidate(const Schedule& schedule) const;
  /// It is a race: it gives up, with no fitness, once the energies are clearly more than `slack` above those of
  /// `rival`.
  Trial run(Schedule schedule, const Trial* rival = nullptr, double slack = 0);
  Trial run(const Candidate& candidate, const Trial* rival = nullptr) { return run(schedule(candidate), rival); }

  const Problem& problem;
  RouteBook book;
  Meter meter;
  MoveCounts moves = MoveCounts(kMoveNames.size());

 private:
  /// `run` is the replication at that place in the set, up to any horizon.
  Tally tally_of(const Schedule& schedule, int place, const Replication& run) const;
  /// The baseline's in the first so many replications of the set, or `mine` where no guard needs them.
  std::span<const Tally> baseline_tallies(const std::vector<Tally>& mine);

  Schedule baseline_;
  std::vector<Tally> baseline_tallies_;
  ReplicationSet replications_;
  bool has_guards_;
  std::optional<double> paid_in_baseline_;  ///< To suppliers, if the objective is `cost` and any step has a `price`.
};

/// The mean of a trial's energies.
double energy(const Trial& trial);

/// Notes whether a move was a success.
inline void count_move(MoveCounts& moves, Move move, bool is_better) {
  MoveCount& count = moves[static_cast<std::size_t>(move)];
  ++count.tried;
  if (is_better) ++count.better;
}

}  // namespace shoptwin
