#pragma once

#include <cmath>
#include <map>

#include "sim/model/calendar.hpp"

namespace shoptwin {

/// How a machine's work depends on being tended: on being loaded, changed over, or simply open to begin a cycle.
struct Pace {
  Duration between{};  ///< From one time that it must be tended to the next.
  Duration ahead{};    ///< The work that can be made ready besides, on spare pallets.
  Duration most{};     ///< The longest that it can run by itself.
  /// In a pallet pool, the seconds of work that a second of tending makes ready. Below 1, the spindle waits for it.
  double supply = HUGE_VAL;

  /// In whole minutes, so that a large order book has few different paces.
  static Pace of(double between_s, double ahead_s, double most_s);
  static Pace stops_at_once() { return {}; }
  static Pace never_stops() { return {kNever, kNoTime, kNever}; }
  auto operator<=>(const Pace&) const = default;
};
/// The seconds of a group's work at each pace.
using WorkByPace = std::map<Pace, double>;

// All lists of periods here are sorted and apart.

/// Whether every instant of `inner` lies in one of the `outer` periods.
bool covers(const std::vector<Period>& outer, const std::vector<Period>& inner);

/// The part of the `possible` hours in which a machine that never runs out of work does work: while it is `tended`, and
/// after that for as long as it runs by itself, on average over its paces.
std::vector<Period> hours_worked(const std::vector<Period>& possible, const std::vector<Period>& tended,
                                 const WorkByPace& work);

/// Some of a group's work, and the hours that the group would work if it had no other.
struct WorkInHours {
  std::vector<Period> hours;
  double work_s = 0;
};

/// The hours of a group that has several kinds of work in these proportions. A lot keeps its machine when its people
/// leave, so the group has each kind's hours for as many days as that kind takes.
std::vector<Period> hours_shared(const std::vector<WorkInHours>& kinds);

}  // namespace shoptwin
