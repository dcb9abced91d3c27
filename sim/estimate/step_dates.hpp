#pragma once

#include "sim/model/schedule.hpp"

namespace shoptwin {

/// What the rules `operation-due` and `atc` rank by: when each setup of an order is due, and how pressing it is.
/// Times of work are stretched to the wall clock, by the share of an ordinary week for which their group is closed.
class StepDates {
 public:
  /// Apparent tardiness cost as a time, of which less goes first: the later of `latest_start` and now, plus `delay`.
  struct Urgency {
    Instant latest_start;
    Duration delay;
    Duration saved_if_set_up;
  };

  StepDates(const Shop& shop, const Schedule& schedule);

  /// An order's own due date, or when those that wait for it need it.
  Instant needed_by(OrderId order) const {
    return needed_by_.empty() ? shop_.orders[order].ranking_due() : needed_by_[order];
  }
  /// The order's date, less all that follows the setup: preparations, work, lead days, waits, moves and an allowance
  /// for each queue.
  Instant due(Instant needed_by, const Route& route, int setup, int pieces) const;
  Urgency urgency(Instant setup_due, const SetupSheet& sheet, int pieces, double weight) const;

 private:
  /// With its changeover.
  double wall_seconds(const SetupSheet& sheet, int pieces) const;
  /// On the wall clock too.
  double preparation_seconds(const SetupSheet& sheet) const;
  void take_mean(const Schedule& schedule);
  void pass_dates_down(const Schedule& schedule);

  const Shop& shop_;
  Table<GroupId, double> stretch_;
  double mean_wall_s_ = 0;             ///< Over the setups of all orders and streams, but for those at suppliers.
  Table<OrderId, Instant> needed_by_;  ///< Empty if no order waits for another.
};

}  // namespace shoptwin
