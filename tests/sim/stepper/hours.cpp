// The two calendars of the generated shops, written out.
#include <algorithm>

#include "tests/sim/stepper/stepper.hpp"

namespace shoptwin {
namespace {

constexpr CalendarId kDays{1};
constexpr CalendarId kLong{2};

bool within(LocalTime time, int from, int to) {
  return from <= 100 * time.hour() + time.minute() && 100 * time.hour() + time.minute() < to;
}

}  // namespace

bool Stepper::works_on(CalendarId calendar, LocalDate date) const {
  const int weekday = static_cast<int>(cctz::get_weekday(date));
  return calendar == kLong ? weekday < 6 && date != LocalDate(2027, 3, 29) : weekday < 5;
}

LocalTime Stepper::wall_clock(Instant at) const {
  // All the shops start at one time in one place, and looking it up is most of the work.
  static std::vector<LocalTime> known;
  while (std::ssize(known) <= at / kMinute) known.push_back(shop_.clock.local(std::ssize(known) * kMinute));
  return known[at / kMinute];
}

bool Stepper::in_shift(CalendarId calendar, Instant at) const {
  if (calendar == kAlwaysOpen) return true;
  const LocalTime time = wall_clock(at);
  const LocalDate date(time);
  const bool is_evening =
      has_evenings_ && LocalDate(2027, 3, 29) <= date && date <= LocalDate(2027, 3, 31) && within(time, 1400, 1800);
  if (calendar == kDays)
    return is_evening || (works_on(kDays, date) && within(time, 600, 1400)) ||
           (date == LocalDate(2027, 3, 27) && within(time, 800, 1100));
  return (works_on(kLong, date) && within(time, 1000, 2400)) || (works_on(kLong, date - 1) && within(time, 0, 400));
}

bool Stepper::open(CalendarId calendar, Instant at) const {
  if (calendar == kAlwaysOpen) return true;
  const LocalTime time = wall_clock(at);
  const bool is_break =
      calendar == kDays ? works_on(kDays, LocalDate(time)) && within(time, 900, 930) : within(time, 100, 120);
  return !is_break && in_shift(calendar, at);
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

bool Stepper::belongs(const Unit& unit) const {
  return spec(unit).unlimited || unit.member < spec(unit).count_at(now_);
}

bool Stepper::on_shift(CrewId crew, Instant at) const {
  return open(calendar_of(crew), at) && shop_.crews[crew].count_at(at) > 0;
}

bool Stepper::keeps_working(CrewId crew) const {
  return on_shift(crew, now_) && shop_.crews[crew].count_at(now_) >= shop_.crews[crew].count_at(now_ - kMinute);
}

bool Stepper::able(const Unit& unit) const {
  return !gone(unit) && open(spec(unit).calendar, now_) && !serviced(unit.group, unit.member) && unit.repair == kNoTime;
}

bool Stepper::runs_on(const Unit& unit) const {
  const MachineGroup& group = spec(unit);
  if (group.at_close == AtClose::pause || !unit.load || !unit.load->cycle_begun || open(group.calendar, now_))
    return false;
  return unit.work.chores.front().crews.empty() && !serviced(unit.group, unit.member) && unit.repair == kNoTime &&
         (group.at_close == AtClose::finish || in_shift(group.calendar, now_));
}

bool Stepper::too_late(const Unit& unit, Instant at, bool or_just_before) const {
  const MachineGroup& group = spec(unit);
  if (group.at_close != AtClose::fit || !unit.load || unit.load->begun) return false;
  const bool attended = !people(*unit.work.chores.front().lot, unit.group).attendants.empty();
  const Duration whole = unit.load->loading + unit.load->cycle;
  for (Duration done{}; done < whole; at += kMinute) {
    if (!in_shift(group.calendar, at)) return true;
    const bool cycle_begun = or_just_before ? done >= unit.load->loading : done > unit.load->loading;
    if (open(group.calendar, at) || (cycle_begun && !attended)) done += kMinute;
  }
  return false;
}

}  // namespace shoptwin
