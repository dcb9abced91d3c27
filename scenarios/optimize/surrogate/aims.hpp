#pragma once

#include "scenarios/optimize/surrogate/surrogate_run.hpp"

namespace shoptwin {

/// The objective as a smooth sum over the orders of a surrogate run, so that a change can be traced to whom it helps.
/// The guards on lateness are a fine in it, which rises while they are broken.
class Aims {
 public:
  /// `pace` is the time that a lot takes from one setup to the next. `fine` is 1 at first.
  Aims(const Problem& problem, Duration pace, double fine);

  /// What the order adds to the objective.
  double share_of(OrderId id, const SurrogateRun::Finished& order) const;
  /// By how much that would rise for each second later.
  double slope_of(OrderId id, const SurrogateRun::Finished& order) const;
  double total(const SurrogateRun& surrogate_run) const;
  /// The objective for each unit of money.
  double money() const { return problem_.objective == ShopObjective::cost ? seconds_a_money_ : 0; }
  /// Moves the makespan's point of reference and the fine after the surrogate run.
  void follow(const SurrogateRun& surrogate_run);
  double fine() const { return fine_; }

 private:
  /// Rises steeply from 0 at the due date, and comes ever nearer to the worth of one late order.
  double lateness_step(double late_s) const;

  const Problem& problem_;
  double pace_s_;
  double fine_;
  double fine_unit_ = 0;
  double seconds_a_money_ = 0;
  std::optional<double> makespan_s_;
  // The baseline's.
  double most_late_ = 0;
  double most_tardiness_s_ = 0;
};

}  // namespace shoptwin
