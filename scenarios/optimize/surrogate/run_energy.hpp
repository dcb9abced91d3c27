#pragma once

#include "scenarios/experiment/figures.hpp"
#include "scenarios/optimize/surrogate/aims.hpp"

namespace shoptwin {

/// One number for how good a surrogate run is, for a search that accepts or rejects whole runs. It is the objective,
/// with a fine for breaking the guards on lateness, and with a small charge for changeovers. That charge lets a search
/// save tool loads on a machine before they decide the objective.
class RunEnergy {
 public:
  /// `first` is the surrogate run from which the search starts, and `on_floor` the simulation of the same schedule.
  RunEnergy(const Surrogate& surrogate, const SurrogateRun& first, const Outcome& on_floor);

  /// Infinite if some steps never began.
  double of(const SurrogateRun& run) const;
  /// What it charges for a second of changeover on a group whose tools depend on the order.
  double for_changeover() const { return for_changeover_; }

 private:
  Lateness lateness_in(const SurrogateRun& run) const;

  const Surrogate& surrogate_;
  const Problem& problem_;
  Duration pace_;
  Aims aims_;
  double worth_of_second_ = 1;  ///< If all orders were done a second later.
  double for_changeover_ = 0;
  Lateness allowed_;
};

}  // namespace shoptwin
