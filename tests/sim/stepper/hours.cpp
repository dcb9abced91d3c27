// The two calendars of the generated shops, written out.
#include <algorithm>

#include "tests/sim/stepper/stepper.hpp"

namespace shoptwin {
namespace {

constexpr CalendarId kDays{1};
constexpr CalendarId kLong{2};

}  // namespace

bool Stepper::works_on(CalendarId calendar, LocalDate date) const {
  const int weekday = static_cast<int>(cctz::get_weekday(date));
  return calendar == kLong ? weekday < 6 && date != LocalDate(2027, 3, 29) : weekday < 5;
}

bool Stepper::open(CalendarId calendar, Instant at) const {
  if (calendar == kAlwaysOpen) return true;
  const LocalTime time = shop_.clock.local(at);
  const LocalDate date(time);
  const auto within = [&](int from, int to) {
    return from <= 100 * time.hour() + time.minute() && 100 * time.hour() + time.minute() < to;
  };
  if (calendar == kDays)
    return (works_on(kDays, date) && within(600, 1400) && !within(900, 930)) ||
           (date == LocalDate(2027, 3, 27) && within(800, 1100));
  return (works_on(kLong, date) && within(1000, 2400)) ||
         (works_on(kLong, date - 1) && within(0, 400) && !within(100, 120));
}

Duration Stepper::working_day(CalendarId calendar) {
  return calendar == kDays ? 450 * kMinute : calendar == kLong ? 1060 * kMinute : 7 * kDay / 5;
}

Instant Stepper::end_of_lead(CalendarId calendar, int days) const {
  LocalTime time = shop_.clock.local(now_);
  while (days > 0) days -= works_on(calendar, LocalDate(time += 86'400)) ? 1 : 0;
  Instant end = shop_.clock.instant(time);
  while (!open(calendar, end)) end += kMinute;
  return end;
}

bool Stepper::serviced(GroupId group, int member) const {
  return std::ranges::any_of(shop_.machines[group].maintenance, [&](const Maintenance& one) {
    return one.member.value_or(member) == member && one.period.from <= now_ && now_ < one.period.to;
  });
}

bool Stepper::able(const Unit& unit) const {
  return open(spec(unit).calendar, now_) && !serviced(unit.group, unit.member) && unit.repair == kNoTime;
}

}  // namespace shoptwin
