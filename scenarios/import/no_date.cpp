#include "scenarios/import/no_date.hpp"

#include <algorithm>

namespace shoptwin {
namespace {

constexpr int kLastYearOfEmptyDates = 1900;
constexpr int kLastYearOfDatabases = 9999;
constexpr int kFirstYearOfComputers = 1970;
constexpr int kLastYearOfAnyStart = 2200;
/// Within so many years of the start, any date is meant as it is; and from so many after it, none is.
constexpr int kYearsNear = 5;
constexpr int kYearsTooFar = 50;
/// Two digits from 49 on are the end of a system's century, or a year of the last one.
constexpr int kFirstShortYearTooFar = 2049;
/// The empty dates 1900-01-01 and 0001-01-01, cut to two digits, are read as the years 2000 and 2001.
constexpr int kLastShortYearOfEmptyDates = 2001;

/// The ends of the calendars of Unix and of SQL Server's smalldatetime, and what a spreadsheet makes of 31.12.99.
constexpr std::array<LocalDate, 4> kEndsOfCalendars{LocalDate(1970, 1, 1), LocalDate(2038, 1, 19),
                                                    LocalDate(2079, 6, 6), LocalDate(1999, 12, 31)};

bool is_only(std::string_view cell, char digit) {
  const auto is_that_or_a_gap = [&](char sign) {
    return sign == digit || std::string_view("./-: ").find(sign) != cell.npos;
  };
  return std::ranges::all_of(cell, is_that_or_a_gap);
}

}  // namespace

Placeholder placeholder_in(std::string_view cell, const std::optional<WrittenDate>& date,
                           std::optional<int> start_year) {
  if (is_only(cell, '0') && cell.find("00") != cell.npos) return Placeholder::certain;
  if (!date) return Placeholder::none;
  if (date->year <= kLastYearOfEmptyDates || date->year == kLastYearOfDatabases || is_only(cell, '9'))
    return Placeholder::certain;
  if (start_year && std::abs(date->year - *start_year) <= kYearsNear) return Placeholder::none;
  if (date->year < kFirstYearOfComputers || date->year >= start_year.value_or(kLastYearOfAnyStart) + kYearsTooFar)
    return Placeholder::likely;
  const auto falls_on = [&](int month, int day) {
    return (date->first == month && date->second == day) || (date->first == day && date->second == month);
  };
  const bool at_turn_of_year = falls_on(12, 31) || falls_on(1, 1);
  if (date->year >= kFirstShortYearTooFar && (date->has_short_year || at_turn_of_year)) return Placeholder::likely;
  if (date->has_short_year && date->year <= kLastShortYearOfEmptyDates && falls_on(1, 1)) return Placeholder::likely;
  const auto is_it = [&](LocalDate end) { return end.year() == date->year && falls_on(end.month(), end.day()); };
  return std::ranges::any_of(kEndsOfCalendars, is_it) ? Placeholder::likely : Placeholder::none;
}

}  // namespace shoptwin
