#include "sim/model/calendar.hpp"

#include <algorithm>
#include <utility>

namespace shoptwin {
namespace {

/// Shifts are laid out in whole years of 366 days from the start. This is the end of the one that has the instant.
Instant end_of_year(Instant instant) { return (std::max(instant, kNoTime) / kLeapYear + 1) * kLeapYear; }

/// The open parts of a shift between its breaks, as times since the midnight before it begins.
std::vector<Period> parts_of(const Shift& shift) {
  std::vector<Period> parts{{shift.from, shift.from + shift.length()}};
  for (const Period& pause : shift.breaks)
    parts.push_back({shift.from + pause.to, std::exchange(parts.back().to, shift.from + pause.from)});
  return parts;
}

Duration open_time_a_week(const std::vector<Shift>& shifts) {
  constexpr Duration kWeek = 7 * kDay;
  std::vector<Period> open;
  for (const Shift& shift : shifts) {
    for (int day = 0; day < 7; ++day) {
      for (const Period& part : shift.days[day] ? parts_of(shift) : std::vector<Period>()) {
        const Period period{day * kDay + part.from, day * kDay + part.to};
        open.push_back({period.from, std::min(period.to, kWeek)});
        // Sunday's night shift ends in the next week.
        open.push_back({std::max(period.from - kWeek, kNoTime), period.to - kWeek});
      }
    }
  }
  Duration total{};
  for (const Period& period : joined(std::move(open))) total += period.to - period.from;
  return total;
}

}  // namespace

Calendar::Calendar(const WallClock& clock, std::vector<Shift> shifts, std::set<LocalDate> closed,
                   std::vector<Period> extra)
    : always_(false),
      clock_(clock),
      shifts_(std::move(shifts)),
      closed_(std::move(closed)),
      extra_(joined(std::move(extra))),
      working_weekdays_(0),
      open_a_week_(open_time_a_week(shifts_)) {
  for (const Shift& shift : shifts_) working_weekdays_ |= shift.days;
  hours_ = WorkingTime(extra_);
  if (!extra_.empty()) regular_from_ = extra_.back().to;
  if (!closed_.empty()) regular_from_ = std::max(regular_from_, clock_.instant(LocalTime(*closed_.rbegin() + 2)));
  if (!shifts_.empty()) laid_until_ = -kNever;
}

void Calendar::lay_out_past(Instant instant) const {
  std::vector<Period> periods(hours_.periods().begin(), hours_.periods().end());
  for (const int last = clock_.day_of(end_of_year(instant)) + 2; days_laid_ < last; ++days_laid_) {
    const LocalDate date = clock_.date(days_laid_);
    if (closed_.contains(date)) continue;
    for (const Shift& shift : shifts_) {
      if (!shift.days[static_cast<int>(cctz::get_weekday(date))]) continue;
      const auto instant = [&](Duration since_midnight) {
        return clock_.instant(LocalTime(date) +
                              std::chrono::duration_cast<std::chrono::seconds>(since_midnight).count());
      };
      for (const Period& part : parts_of(shift)) periods.push_back({instant(part.from), instant(part.to)});
    }
  }
  hours_ = WorkingTime(joined(std::move(periods)));
  laid_until_ = clock_.midnight(days_laid_);
}

Calendar::Phase Calendar::at(Instant instant) const {
  if (shifts_.empty()) return always_ ? Phase() : hours_.at(instant);
  // A long phase is cut at fixed instants, not where the shifts laid so far happen to end. Otherwise what a run takes
  // to simulate would depend on what the process had done before.
  const Instant cut = end_of_year(instant);
  const Phase phase = laid_past(cut - Duration(1)).at(instant);
  return {phase.open, std::min(phase.until, cut)};
}

template <class Find>
Instant Calendar::find_from(Instant from, Instant limit, Find find) const {
  for (Instant needed = from; from < limit; needed = from + 2 * (laid_until_ - from)) {
    const Instant found = find(laid_past(std::min(needed, limit)));
    if (found <= laid_until_ || limit <= laid_until_) return std::min(found, limit);
  }
  return limit;
}

Instant Calendar::after(Instant from, Duration open_time, Instant limit) const {
  return find_from(from, limit, [&](const WorkingTime& hours) { return hours.after(from, open_time); });
}

Instant Calendar::next_open(Instant from, Instant limit) const {
  return find_from(from, limit, [&](const WorkingTime& hours) { return hours.next_open(from); });
}

Instant Calendar::before(Instant until, Duration open_time) const { return laid_past(until).before(until, open_time); }

std::vector<Period> Calendar::open_within(Period span) const {
  return span.from < span.to ? laid_past(span.to).open_within(span) : std::vector<Period>();
}

Duration Calendar::open_time(Period span) const { return laid_past(span.to).open_time(span); }

Calendar Calendar::joined_with(const Calendar& other) const {
  if (always_ || other.always_) return {};
  std::vector<Shift> shifts = shifts_;
  shifts.insert(shifts.end(), other.shifts_.begin(), other.shifts_.end());
  std::set<LocalDate> closed = closed_;
  closed.insert(other.closed_.begin(), other.closed_.end());
  std::vector<Period> extra = extra_;
  extra.insert(extra.end(), other.extra_.begin(), other.extra_.end());
  return {clock_, std::move(shifts), std::move(closed), std::move(extra)};
}

Calendar Calendar::without_breaks() const {
  std::vector<Shift> whole = shifts_;
  for (Shift& shift : whole) shift.breaks.clear();
  return always_ ? Calendar() : Calendar(clock_, std::move(whole), closed_, extra_);
}

Calendar Calendar::reaching_back_to(Instant from) const {
  if (always_) return {};
  Calendar longer(clock_, shifts_, closed_, extra_);
  // A night shift begins on the day before.
  longer.days_laid_ = std::min(0, clock_.day_of(from)) - 1;
  return longer;
}

bool Calendar::meets(const Calendar& other, Instant from, const std::function<bool(Instant)>& suits) const {
  // Two weeks hold one whole week without a clock change.
  const Instant enough = std::max({from, regular_from_, other.regular_from_}) + 15 * kDay;
  while (from < enough) {
    const Phase mine = at(from);
    const Phase theirs = other.at(from);
    if (mine.open && theirs.open && (!suits || suits(from))) return true;
    from = std::min(mine.until, theirs.until);
  }
  return false;
}

Instant Calendar::working_days_from(Instant from, int days, const WallClock& clock) const {
  const LocalTime time = clock.local(from);
  LocalDate date(time);
  for (int left = std::abs(days); left > 0;) {
    date += days > 0 ? 1 : -1;
    if (working_weekdays_[static_cast<int>(cctz::get_weekday(date))] && !closed_.contains(date)) --left;
  }
  // The wall clock has only whole seconds.
  const Duration rest = from - std::chrono::floor<std::chrono::seconds>(from);
  return clock.instant(LocalTime(date) + (time - LocalTime(LocalDate(time)))) + rest;
}

}  // namespace shoptwin
