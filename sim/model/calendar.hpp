#pragma once

#include <bitset>
#include <functional>
#include <optional>
#include <set>
#include <vector>

#include "planner/core/working_time.hpp"
#include "planner/model/changing_count.hpp"
#include "sim/model/wall_clock.hpp"

namespace shoptwin {

struct Shift {
  std::bitset<7> days;  ///< The weekdays on which it begins, Monday first.
  std::chrono::seconds from{};
  std::chrono::seconds to{};     ///< At or before `from`: on the next day.
  std::vector<Period> breaks{};  ///< As times on the wall clock since `from`; they lie within it, sorted and apart.

  /// The first and the last date on which it begins; none: there is no such limit.
  std::optional<LocalDate> since{};
  std::optional<LocalDate> until{};

  bool is_in_force(LocalDate date) const { return since.value_or(date) <= date && date <= until.value_or(date); }
  bool begins_on(LocalDate date) const { return days[static_cast<int>(cctz::get_weekday(date))] && is_in_force(date); }
  Duration length() const { return to <= from ? to + kDay - from : to - from; }
};

/// When machines are open or people on shift. Shifts that touch count as one.
///
/// It lays its shifts out as a WorkingTime, as far ahead as it is asked, and leaves the arithmetic to that.
class Calendar {
 public:
  using Phase = WorkingTime::Phase;

  /// Always open.
  Calendar() = default;
  Calendar(const WallClock& clock, std::vector<Shift> shifts, std::set<LocalDate> closed, std::vector<Period> extra);

  /// A long phase may be given in pieces, so the phase at `until` can be the same again.
  Phase at(Instant instant) const;
  /// The open periods within the span.
  std::vector<Period> open_within(Period span) const;
  Duration open_time(Period span) const;
  /// The same for all the machines or people that have these hours, as far as they are there.
  Duration open_time_of_all(Period span, int count, const Absences& absences) const;
  /// When it has been open for so long since an instant; `limit` at the latest.
  Instant after(Instant from, Duration open_time, Instant limit) const;
  /// The latest instant from which it is open for so long until another; -kNever if its shifts begin too late for that.
  Instant before(Instant until, Duration open_time) const;
  /// Whether both are ever open together at or after the instant. If `suits` is given, only a time counts whose
  /// beginning passes it.
  bool meets(const Calendar& other, Instant from, const std::function<bool(Instant)>& suits = nullptr) const;
  /// With the other's shifts and extra hours too. A date that is closed in either is closed for all shifts.
  Calendar joined_with(const Calendar& other) const;
  /// The same calendar, but open during its shifts' breaks.
  Calendar without_breaks() const;
  /// The same calendar, but closed in these periods, which are sorted and apart.
  Calendar closed_during(const std::vector<Period>& periods) const;
  /// The same calendar with its shifts laid from an instant before the start on.
  Calendar reaching_back_to(Instant from) const;
  /// The instant itself if it is open then, or else its next opening; `limit` at the latest.
  Instant next_open(Instant from, Instant limit) const;

  // A working day is a date on which a shift begins; without a calendar, Monday to Friday. An ordinary week
  // has the shifts that are in force at the start, or else those that first come into force.
  int working_days_a_week() const { return static_cast<int>(working_weekdays_.count()); }
  /// The open time of an ordinary week, over its working days.
  Duration working_day() const { return working_days_a_week() > 0 ? open_a_week_ / working_days_a_week() : kNoTime; }
  /// The same time on the wall clock so many working days later, or earlier if negative. It must have working days.
  Instant working_days_from(Instant from, int days, const WallClock& clock) const;
  /// When a lot that a supplier begins at `from` is through.
  Instant end_of_lead(Instant from, int days, const WallClock& clock) const {
    return next_open(working_days_from(from, days, clock), from + kLongestRun);
  }

 private:
  /// Its hours, which are complete up to the instant at least.
  const WorkingTime& laid_past(Instant instant) const {
    if (instant >= laid_until_) lay_out_past(instant);
    return hours_;
  }
  void lay_out_past(Instant instant) const;
  bool is_working_day(LocalDate date) const;
  /// What `find` gives for its hours, once they are laid far enough for that to be final; `limit` at the latest.
  template <class Find>
  Instant find_from(Instant from, Instant limit, Find find) const;

  bool always_ = true;
  WallClock clock_;
  std::vector<Shift> shifts_;
  std::set<LocalDate> closed_;
  std::vector<Period> extra_;
  std::vector<Period> off_;  ///< See `closed_during`.
  std::bitset<7> working_weekdays_{0b0011111};
  Duration open_a_week_ = 7 * kDay;
  Instant regular_from_{};       ///< From here on, every week is alike.
  Instant shifts_end_ = kNever;  ///< From here on, no shift runs.
  // Shifts are laid out a year at a time, as far as they have been asked for.
  mutable WorkingTime hours_ = WorkingTime::always();
  mutable int days_laid_ = -1;
  mutable Instant laid_until_ = Instant::max();
};

}  // namespace shoptwin
