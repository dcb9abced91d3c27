#pragma once

#include "scenarios/experiment/demand.hpp"

namespace shoptwin {

/// The hours in which each group's machines could work if they never ran out of orders.
///
/// For most groups that is their calendar. An oven that finishes its cycle after closing has more. A machine that is
/// open around the clock but loaded by a day shift has less: that shift, and as long as it runs on what was loaded
/// last. A pallet pool has no more than its station can fill. How far a machine runs on is estimated from the mean
/// times of the work that is planned for it.
class UsableHours {
 public:
  /// The run has results.
  UsableHours(const Run& run, const Demands& demands);

  const Calendar& of(GroupId id) const {
    return is_estimated(id) ? estimates_.at(id) : shop_.calendars[shop_.machines[id].calendar];
  }
  /// They are not simply the group's calendar.
  bool is_estimated(GroupId id) const { return estimates_.contains(id); }
  /// The crews for want of whom the group stands at times when it is open.
  const std::vector<CrewId>& limiting_crews(GroupId id) const { return limiting_crews_[id]; }

 private:
  const Shop& shop_;
  std::map<GroupId, Calendar> estimates_;
  Table<GroupId, std::vector<CrewId>> limiting_crews_;
};

}  // namespace shoptwin
