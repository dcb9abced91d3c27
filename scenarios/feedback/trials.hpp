#pragma once

#include <atomic>
#include <chrono>

#include "scenarios/feedback/problem.hpp"
#include "sim/simulate.hpp"

namespace shoptwin {

/// How good a candidate is, as means over its replications; less is better, member by member.
struct Merit {
  double shortfall = std::numeric_limits<double>::infinity();  ///< Orders left undone; infinite if it is stuck.
  double value = 0;
  double setups = 0;

  bool beats(const Merit& other) const;
  bool feasible() const { return std::isfinite(shortfall); }
  template <class Archive>
  void serialize(Archive& archive) {
    archive(shortfall, value, setups);
  }
};

/// A schedule that has been simulated.
struct Trial {
  Schedule schedule;
  Merit merit;
  /// For each replication, the value with a slope added to its plateaus, for a search to follow.
  std::vector<double> energies;
  Replication first;  ///< With its visits.
};

/// When a stretch of search must end.
struct Allowance {
  std::int64_t evaluations = 0;
  std::int64_t until_ns = 0;  ///< On the steady clock, which all processes share; 0: no time limit.

  static std::int64_t now_ns() {
    return std::chrono::steady_clock::now().time_since_epoch() / std::chrono::nanoseconds(1);
  }
  template <class Archive>
  void serialize(Archive& archive) {
    archive(evaluations, until_ns);
  }
};

/// Simulates candidates, all on the same draws, and counts them.
class Trials {
 public:
  /// `stop` ends the allowance early.
  Trials(const Problem& of, int first_replication, int replications, Allowance allowance,
         const std::atomic<bool>* stop = nullptr);

  Schedule schedule(const Candidate& candidate);
  Candidate candidate(const Schedule& schedule) const;
  /// Gives up, with no merit, once the energies are clearly more than `slack` above those of `rival`.
  Trial run(Schedule schedule, const Trial* rival = nullptr, double slack = 0);

  /// Notes whether a move that made `to` of `from` was a success.
  void count(Move move, const Trial& to, const Trial& from) {
    MoveCount& count = moves[static_cast<std::size_t>(move)];
    ++count.tried;
    if (to.merit.beats(from.merit)) ++count.better;
  }

  /// The share of the allowance that is used; from 1 on, the search must end.
  double spent() const;
  std::int64_t evaluations() const { return evaluations_; }

  const Problem& problem;
  RouteBook book;
  MoveCounts moves = MoveCounts(kMoveNames.size());

 private:
  Merit merit_of(const Outcome& outcome) const;
  double energy_of(const Outcome& outcome, const Merit& merit) const;

  Schedule baseline_;
  double baseline_done_ = 0;
  int first_replication_;
  int replications_;
  Allowance allowance_;
  const std::atomic<bool>* stop_;
  std::int64_t begun_ns_ = Allowance::now_ns();
  std::int64_t evaluations_ = 0;
};

/// The mean of a trial's energies.
double energy(const Trial& trial);

}  // namespace shoptwin
