#pragma once

#include <map>
#include <tuple>

#include "sim/engine/state.hpp"

namespace shoptwin {

/// Why a machine stands, with the fixture or tool that it lacks.
struct Stop {
  UnmannedEnd end = UnmannedEnd::no_work;
  int subject = 0;
};

/// Finds how long each machine runs on after its people have left, and what first stops it.
class UnmannedPeriodWatch {
 public:
  explicit UnmannedPeriodWatch(FloorState& floor) : floor_(floor) {}

  /// The machine has stood for the span, in its present state. Gives the instant before which further stops need not be
  /// noted.
  Instant note_stop(const Machine& machine, Period span);
  /// After all time has been booked.
  void finish();

 private:
  /// The unmanned periods of the machines with the same calendar and crews, as far as they have been looked for.
  struct Periods {
    std::vector<Period> found;
    Instant searched_until{};
  };
  struct Watched {
    Periods* periods = nullptr;
    std::size_t next = 0;  ///< The first of them in which it has not yet been seen to stop or run through.
  };

  /// The machine's first period that is not counted yet; it begins at kNever if none does before `limit`.
  Period next_period(const Machine& machine, Instant limit);
  /// Whether any of the group's people is on shift, and until when that holds.
  Calendar::Phase people_at(const MachineGroup& group, Instant at) const;
  static Stop stop_of(const Machine& machine);
  void count(const Machine& machine, Period period, Stop stop, Instant stopped);

  FloorState& floor_;
  std::map<std::pair<CalendarId, std::vector<CalendarId>>, Periods> periods_;
  std::vector<Watched> machines_;
  Table<GroupId, std::vector<UnmannedPeriods>> sums_;
};

}  // namespace shoptwin
