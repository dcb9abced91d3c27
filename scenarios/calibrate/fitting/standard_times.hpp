#pragma once

#include "scenarios/calibrate/reading/steps.hpp"

namespace shoptwin::calibration {

/// A step's own mean times, as a scenario gives them: at 100% efficiency, and without its machine's and fixture's.
struct OwnTimes {
  double setup_s = 0;
  double lot_s = 0;    ///< With any lead days.
  double piece_s = 0;  ///< With a piece's share of the time for a full load.

  bool any() const { return setup_s + lot_s + piece_s > 0; }
  /// Without the setup, for so many times `piece_s`.
  double run_s(double pieces) const { return lot_s + pieces * piece_s; }
};

/// What the scenario expects a step to take on one machine.
class StandardTimes {
 public:
  /// `standard` may be none.
  StandardTimes(const Shop& shop, Standard standard, GroupId machine);

  /// A machine that is no candidate has the planned one's.
  const Times& of(const Cut& cut) const;
  const OwnTimes& own() const { return own_; }
  /// The part of its own run times that is estimated.
  const OwnTimes& estimated() const { return estimated_; }
  bool has_estimates() const { return estimated_.any(); }
  bool has_lead_days() const { return has_lead_days_; }
  /// So many pieces as multiples of `piece_s`; more than their number if the last load is not full.
  double units(double pieces) const;
  /// What its fixture adds to a changeover.
  double fixture_setup_s() const;
  /// What loading, tools and so on add to a lot's run; rework too, unless that is booked apart.
  double added_to_run_s(int pieces, bool rework_is_apart) const;

 private:
  const Shop& shop_;
  Standard standard_;
  GroupId machine_;
  OwnTimes own_;
  OwnTimes estimated_;
  double load_s_ = 0;
  int pieces_per_load_ = 1;
  bool has_lead_days_ = false;
};

}  // namespace shoptwin::calibration
