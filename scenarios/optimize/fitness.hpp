#pragma once

#include <limits>

#include "scenarios/optimize/problem.hpp"

namespace shoptwin {

/// How good a candidate is, as means over its replications; less is better, member by member.
struct Fitness {
  /// How far it breaks the guards, which hold it to the baseline; infinite if it is stuck or was given up.
  double harm = std::numeric_limits<double>::infinity();
  double open = 0;  ///< For the makespan, the orders that the horizon leaves undone.
  double value = 0;
  double second = 0;  ///< For `late`, the tardiness.
  double setups = 0;
  double tool_loads = 0;

  bool beats(const Fitness& other) const;
  bool feasible() const { return std::isfinite(harm); }
  template <class Archive>
  void serialize(Archive& archive) {
    archive(harm, open, value, second, setups, tool_loads);
  }
};

/// What one replication says of a candidate.
struct Tally {
  /// `whole` is the replication's outcome once all orders are done, if the horizon may cut named ones off.
  Tally(const Problem& problem, const Replication& run, const Outcome& whole);

  Fitness fitness;   ///< With no harm, which takes the baseline to judge.
  double slope = 0;  ///< Added to the value's plateaus, for a search to follow.
  // What must not rise: work that is left at a horizon, where the last two are below zero,
  double orders_open = 0;
  double good_pieces = 0;
  double work_done_s = 0;
  // lateness,
  double orders_late = 0;
  double tardiness_s = 0;
  // and, where the horizon may cut orders off, the whole run's lateness and the objective's value in the window.
  double whole_orders_late = 0;
  double whole_tardiness_s = 0;
  double value_in_window = 0;
};

/// How sure it must be that lateness does not rise. The search leaves a margin, so that its winner holds up.
enum class Margin { none, standard_error };

/// Both have the same replications, in the same order, though the baseline may have more.
Fitness fitness_of(const Problem& problem, std::span<const Tally> tallies, std::span<const Tally> baseline,
                   Margin margin);
/// The value of one replication with its slope, and more for harm.
double energy_of(const Problem& problem, const Tally& tally, const Tally& baseline);

/// The mean of the differences between pairs, and its standard error.
struct Paired {
  double mean = 0;
  double error = 0;
};
Paired paired(std::span<const double> differences);

}  // namespace shoptwin
