#pragma once

#include "sim/engine/state.hpp"

namespace shoptwin {

/// Opens and closes machines and crews by their calendars, takes machines in and out of maintenance, and
/// lets them come and go.
class OpeningHours {
 public:
  /// Puts everything as it is at the start.
  explicit OpeningHours(FloorState& floor);

  void change_calendar(CalendarId id);
  /// Also its count, if that changes now.
  void change_maintenance(Group& group);

 private:
  struct Change {
    Instant at;
    std::optional<int> member;
    int by;
  };

  void watch(Group& group, const std::vector<CrewId>* crews);
  void touch_all(Group& group);
  void change_count(Group& group) const;

  FloorState& floor_;
  Table<GroupId, std::vector<Change>> changes_;       ///< The next is the last.
  Table<CalendarId, std::vector<Group*>> followers_;  ///< The groups that each calendar concerns.
  /// The groups whose dispatch depends on whether the people with each calendar are on shift.
  Table<CalendarId, std::vector<Group*>> watchers_;
};

}  // namespace shoptwin
