#pragma once

#include <bitset>

#include "scenarios/document/month_names.hpp"
#include "scenarios/document/spelling.hpp"
#include "sim/model/wall_clock.hpp"

namespace shoptwin {

enum class DateOrder { unknown, day_first, month_first };

/// A date as it was written, perhaps with a time, before it is settled which number is the day.
struct WrittenDate {
  int year = 0;
  int first = 0;  ///< The month where the spelling says which is which; then `second` is the day.
  int second = 0;
  bool self_evident = false;
  bool dotted = false;  ///< Like 04.01.2027, which is only ever written day first.
  std::optional<std::chrono::seconds> time;
  std::optional<std::chrono::seconds> utc_offset;
  bool has_short_year = false;  ///< Of two digits.
  /// Of a month's name that is not English. While there are several, it is no date yet.
  std::vector<MonthMeaning> month_meanings{};

  /// The order that its numbers prove, if they do.
  DateOrder proves() const;
  /// It is one date day first and another month first.
  bool ambiguous() const { return !self_evident && !dotted && proves() == DateOrder::unknown && first != second; }
  Parsed<LocalDate> date(DateOrder order) const;
  /// A date alone is its beginning, or with `end_of_day` its end.
  Parsed<Instant> instant(const WallClock& clock, DateOrder order, bool end_of_day) const;
};

/// 2027-01-04, 4.1.2027, 1/4/27, 20270104, 4 Jan 2027 or January 4, 2027; a weekday may lead and a time may follow.
/// Months and weekdays may be named in any of `kDateLanguages`, as in "4 de mayo de 2027".
std::optional<WrittenDate> parse_date(std::string_view text);
/// 06:00, 6:00, 06:00:30, 6.00, 6am, 2:30 PM or 24:00, as the time since midnight.
std::optional<std::chrono::seconds> parse_clock_time(std::string_view text);
/// "mon", "Mon-Fri", "sat, sun" or "daily"; Monday is bit 0.
std::optional<std::bitset<7>> parse_weekdays(std::string_view text);

}  // namespace shoptwin
