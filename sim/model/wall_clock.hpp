#pragma once

#include <cctz/civil_time.h>
#include <cctz/time_zone.h>

#include <string>
#include <vector>

#include "planner/core/duration.hpp"

namespace shoptwin {

using LocalDate = cctz::civil_day;
using LocalTime = cctz::civil_second;

/// The clock on the shop's wall: it turns local dates and times into instants, and back.
class WallClock {
 public:
  explicit WallClock(cctz::time_zone zone = cctz::utc_time_zone(), LocalTime start = LocalTime(2024, 1, 1));

  WallClock restarted_at(Instant instant) const { return WallClock(zone_, local(instant)); }

  /// A time that the clocks skip means the moment when they change; one that occurs twice means the first.
  Instant instant(LocalTime time) const;
  Instant instant_in_utc(LocalTime time) const { return cctz::convert(time, cctz::utc_time_zone()) - origin_; }
  LocalTime local(Instant instant) const;
  /// Days are numbered from 0, the date of the start.
  int day_of(Instant instant) const { return static_cast<int>(LocalDate(local(instant)) - date(0)); }
  LocalDate date(int day) const { return first_date_ + day; }
  Instant midnight(int day) const { return instant(LocalTime(date(day))); }

  /// The instants up to `until` at which the clocks change.
  std::vector<Instant> changes(Instant until) const;

  /// "Mon 2027-01-04 06:00".
  std::string text(Instant instant) const;
  /// As `text`, but midnight is 24:00 of the day before, which is the date that the user gave.
  std::string deadline_text(Instant instant) const;
  std::string date_text(int day) const;
  std::string zone_name() const { return zone_.name(); }

 private:
  cctz::time_zone zone_;
  LocalDate first_date_;
  cctz::time_point<cctz::seconds> origin_;
};

}  // namespace shoptwin
