#pragma once

#include "scenarios/optimize/surrogate/aims.hpp"

namespace shoptwin {

/// What one more second of each group, fixture and tool costs the objective, period by period. Each order's claim is
/// passed back along the chain of steps that held it up, and what a step gets through its machine or a copy is their
/// price.
class ShadowPrices {
 public:
  /// `span` is the time that the orders are expected to take.
  ShadowPrices(const Surrogate& surrogate, Duration span);

  /// Moves the prices a little towards those of this surrogate run.
  void follow(const SurrogateRun& surrogate_run, const Aims& aims);
  /// What a assignment costs the objective during an order's time in the shop: the others' delay, its own, and money.
  double cost_of(const Surrogate::Assignment& assignment, OrderId order, const Aims& aims) const;

 private:
  int period_of(Instant at) const { return static_cast<int>(std::min<std::int64_t>(at / period_, periods_ - 1)); }
  double mean_over(int row, Period span) const;
  int row_of_pool(int pool) const { return count_of(surrogate_.groups) + pool; }

  struct Claim {
    Period span;
    double slope = 0;
  };

  const Surrogate& surrogate_;
  int periods_;
  Duration period_;
  double weight_ = 0;  ///< Of all that has been followed so far.
  /// For each group and then each pool, period by period: price times seconds, and the seconds that it has.
  std::vector<double> worth_;
  std::vector<double> room_s_;
  Table<GroupId, double> wall_a_second_;  ///< How long a second of work keeps a lot there.
  Table<OrderId, Claim> claims_;
  std::vector<double> passed_;  ///< By step.
};

}  // namespace shoptwin
