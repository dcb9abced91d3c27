#pragma once

#include "scenarios/calibrate/fitting/obstacles.hpp"
#include "scenarios/calibrate/fitting/routings.hpp"
#include "scenarios/calibrate/fitting/wait_shape.hpp"

namespace shoptwin::calibration {

/// The time between two steps that the queue at the second does not explain, with any move.
struct Wait {
  std::vector<double> values_s;  ///< Equally likely.
  int seen = 0;                  ///< Between these steps of this part.

  double mean_s() const;
};

class LearnedWaits {
 public:
  LearnedWaits(const Evidence& evidence, const Routings& routings);

  /// Nothing if the log gives no reason to change the standard, which without one is no wait. Either step may be none.
  std::optional<Wait> between(StepId from, StepId to, const Standard& standard) const;
  /// What is left of that wait at the log's end, for an order that has been through a passage.
  Wait left_after(const Passage& passage, StepId to) const;
  /// How far the waits of one order are to be taken as long or short together; 0 if no random one is learned.
  double correlation() const;

 private:
  /// Waits that have something in common.
  struct Circle {
    std::vector<SeenWait> waits;
    WaitShape shape;
    int misfits = 0;  ///< The waits that cannot have been their standard.
    // Of the last wait that was added.
    ActivityId trade;
    Standard standard;
  };
  /// How long a part's waits are among those before the same trades.
  struct Pace {
    double ranks = 0;  ///< Summed, with the middle as 0.
    double waits = 0;
  };

  void add_waits_of(LogOrderId order, const Routings& routings);
  void add(const Job& from, StepId to, const Standard& standard, Instant begun);
  /// Of a lot that has been ready since an instant, and did not begin a step before another.
  double least_wait_s(Instant ready, StepId to, const Standard& standard, Instant until) const;
  /// Without any waits if none has been seen.
  const Circle& seen_between(StepId from, StepId to) const;
  bool keeps_standard(const Circle& seen, const Standard& standard) const;
  WaitShape at_pace_of(NameId part, const WaitShape& shape) const;
  WaitShape shape_between(StepId from, StepId to) const;

  const Evidence& evidence_;
  Obstacles obstacles_;
  // From the widest circle to the narrowest: before any step, before a trade, before a part's step, and between two.
  std::vector<SeenWait> all_;
  WaitShape of_shop_;
  std::map<ActivityId, Circle> before_trades_;
  std::map<std::pair<NameId, ActivityId>, Circle> before_steps_;
  std::map<std::tuple<NameId, ActivityId, ActivityId>, Circle> between_steps_;
  std::map<NameId, Pace> paces_;
};

/// The mean wait and move that the scenario has after a setup.
double standard_wait_s(const Standard& standard);

}  // namespace shoptwin::calibration
