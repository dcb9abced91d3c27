#include "sim/model/calendar.hpp"

#include <algorithm>
#include <utility>

namespace shoptwin {
namespace {

/// Shifts are laid out in whole years of 366 days from the start. This is the end of the one that has the instant.
Instant end_of_year(Instant instant) { return (std::max(instant, kNoTime) / kLeapYear + 1) * kLeapYear; }

/// Of some periods, of which the last may have no end.
Instant last_change_of(const std::vector<Period>& periods) {
  return periods.back().to < kNever ? periods.back().to : periods.back().from;
}

/// The open parts of a shift between its breaks, as times since the midnight before it begins.
std::vector<Period> parts_of(const Shift& shift) {
  std::vector<Period> parts{{shift.from, shift.from + shift.length()}};
  for (const Period& pause : shift.breaks)
    parts.push_back({shift.from + pause.to, std::exchange(parts.back().to, shift.from + pause.from)});
  return parts;
}

/// Those of an ordinary week.
std::vector<Shift> ordinary_shifts(const std::vector<Shift>& shifts, LocalDate start) {
  std::optional<LocalDate> first;
  for (const Shift& shift : shifts) {
    const LocalDate date = std::max(start, shift.since.value_or(start));
    if (shift.is_in_force(date)) first = std::min(date, first.value_or(date));
  }
  std::vector<Shift> ordinary = shifts;
  if (first) std::erase_if(ordinary, [&](const Shift& shift) { return !shift.is_in_force(*first); });
  return ordinary;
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
      working_weekdays_(0) {
  const std::vector<Shift> ordinary = ordinary_shifts(shifts_, clock_.date(0));
  open_a_week_ = open_time_a_week(ordinary);
  for (const Shift& shift : ordinary) working_weekdays_ |= shift.days;
  hours_ = WorkingTime(extra_);
  if (!extra_.empty()) regular_from_ = last_change_of(extra_);
  // A night shift ends on the day after.
  const auto past = [&](LocalDate date) { return clock_.instant(LocalTime(date + 2)); };
  if (!closed_.empty()) regular_from_ = std::max(regular_from_, past(*closed_.rbegin()));
  if (shifts_.empty()) return;
  laid_until_ = shifts_end_ = -kNever;
  for (const Shift& shift : shifts_) {
    if (const auto last = shift.until ? shift.until : shift.since) regular_from_ = std::max(regular_from_, past(*last));
    shifts_end_ = std::max(shifts_end_, shift.until ? past(*shift.until) : kNever);
  }
}

void Calendar::lay_out_past(Instant instant) const {
  std::vector<Period> periods(hours_.periods().begin(), hours_.periods().end());
  for (const int last = clock_.day_of(end_of_year(instant)) + 2; days_laid_ < last; ++days_laid_) {
    const LocalDate date = clock_.date(days_laid_);
    if (closed_.contains(date)) continue;
    for (const Shift& shift : shifts_) {
      if (!shift.begins_on(date)) continue;
      const auto instant = [&](Duration since_midnight) {
        return clock_.instant(LocalTime(date) +
                              std::chrono::duration_cast<std::chrono::seconds>(since_midnight).count());
      };
      for (const Period& part : parts_of(shift)) periods.push_back({instant(part.from), instant(part.to)});
    }
  }
  periods = joined(std::move(periods));
  hours_ = WorkingTime(off_.empty() ? std::move(periods) : without(periods, off_));
  laid_until_ = clock_.midnight(days_laid_);
  // Otherwise the search for its next opening would lay out year after year.
  if (laid_until_ > shifts_end_) laid_until_ = Instant::max();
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

Duration Calendar::open_time_of_all(Period span, int count, const Absences& absences) const {
  if (!absences.any()) return count * open_time(span);
  Duration total{};
  for (const CountInSpan& some : absences.counts_within(span, count)) total += some.count * open_time(some.span);
  return total;
}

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

Calendar Calendar::closed_during(const std::vector<Period>& periods) const {
  if (periods.empty()) return *this;
  Calendar less(clock_, shifts_, closed_,
                without(always_ ? std::vector<Period>{{-kLongestRun, kNever}} : extra_, periods));
  less.off_ = periods;
  less.regular_from_ = std::max(less.regular_from_, last_change_of(periods));
  if (periods.back().to == kNever) less.shifts_end_ = std::min(less.shifts_end_, periods.back().from);
  return less;
}

Calendar Calendar::reaching_back_to(Instant from) const {
  if (always_) return {};
  Calendar longer = Calendar(clock_, shifts_, closed_, extra_).closed_during(off_);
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

bool Calendar::is_working_day(LocalDate date) const {
  if (closed_.contains(date)) return false;
  if (std::ranges::any_of(shifts_, [&](const Shift& shift) { return shift.begins_on(date); })) return true;
  // Before the start and after its last shift the ordinary weeks are taken to go on, so that counting days ends.
  const auto is_to_come = [&](const Shift& shift) { return shift.days.any() && date <= shift.until.value_or(date); };
  const bool is_outside = date < clock_.date(0) || std::ranges::none_of(shifts_, is_to_come);
  return is_outside && working_weekdays_[static_cast<int>(cctz::get_weekday(date))];
}

Instant Calendar::working_days_from(Instant from, int days, const WallClock& clock) const {
  const LocalTime time = clock.local(from);
  LocalDate date(time);
  for (int left = std::abs(days); left > 0;) {
    date += days > 0 ? 1 : -1;
    if (is_working_day(date)) --left;
  }
  // The wall clock has only whole seconds.
  const Duration rest = from - std::chrono::floor<std::chrono::seconds>(from);
  return clock.instant(LocalTime(date) + (time - LocalTime(LocalDate(time)))) + rest;
}

}  // namespace shoptwin
