#include "sim/model/calendar.hpp"

#include <algorithm>
#include <utility>

namespace shoptwin {
namespace {

constexpr Duration kLaidAtOnce = kLeapYear;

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

std::vector<Period> joined(std::vector<Period> periods) {
  std::ranges::sort(periods);
  std::vector<Period> whole;
  for (const Period& period : periods) {
    if (period.to <= period.from) continue;
    if (whole.empty() || whole.back().to < period.from) whole.push_back(period);
    whole.back().to = std::max(whole.back().to, period.to);
  }
  return whole;
}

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
  periods_ = extra_;
  if (!extra_.empty()) regular_from_ = extra_.back().to;
  if (!closed_.empty()) regular_from_ = std::max(regular_from_, clock_.instant(LocalTime(*closed_.rbegin() + 2)));
  if (shifts_.empty()) laid_until_ = kNever;
}

void Calendar::extend_past(Instant instant) const {
  if (instant < laid_until_) return;
  for (const int last = clock_.day_of(instant) + 2; days_laid_ < last; ++days_laid_) {
    const LocalDate date = clock_.date(days_laid_);
    if (closed_.contains(date)) continue;
    for (const Shift& shift : shifts_) {
      if (!shift.days[static_cast<int>(cctz::get_weekday(date))]) continue;
      const auto instant = [&](Duration since_midnight) {
        return clock_.instant(LocalTime(date) +
                              std::chrono::duration_cast<std::chrono::seconds>(since_midnight).count());
      };
      for (const Period& part : parts_of(shift)) periods_.push_back({instant(part.from), instant(part.to)});
    }
  }
  periods_ = joined(std::move(periods_));
  laid_until_ = clock_.midnight(days_laid_);
}

Calendar::Phase Calendar::at(Instant instant) const {
  if (always_) return {};
  // A long phase is cut at fixed instants, not where the shifts laid so far happen to end. Otherwise what a run takes
  // to simulate would depend on what the process had done before.
  const Instant cut = shifts_.empty() ? kNever : (std::max(instant, kNoTime) / kLaidAtOnce + 1) * kLaidAtOnce;
  if (cut != kNever) extend_past(cut);
  const auto next = std::ranges::upper_bound(periods_, instant, {}, &Period::to);
  if (next == periods_.end()) return {false, cut};
  const bool open = next->from <= instant;
  return {open, std::min(open ? next->to : next->from, cut)};
}

Instant Calendar::after(Instant from, Duration open_time, Instant limit) const {
  while (open_time > kNoTime && from < limit) {
    const Phase phase = at(from);
    const Instant to = phase.open ? std::min(phase.until, from + open_time) : phase.until;
    if (phase.open) open_time -= to - from;
    from = to;
  }
  return std::min(from, limit);
}

std::vector<Period> Calendar::open_within(Period span) const {
  std::vector<Period> open;
  while (span.from < span.to) {
    const Phase phase = at(span.from);
    if (phase.open) open.push_back({span.from, std::min(phase.until, span.to)});
    span.from = phase.until;
  }
  return joined(std::move(open));
}

Duration Calendar::open_time(Period span) const {
  Duration total{};
  while (span.from < span.to) {
    const Phase phase = at(span.from);
    if (phase.open) total += std::min(phase.until, span.to) - span.from;
    span.from = phase.until;
  }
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

Instant Calendar::next_open(Instant from, Instant limit) const {
  while (from < limit) {
    const Phase phase = at(from);
    if (phase.open) return from;
    from = phase.until;
  }
  return limit;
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
