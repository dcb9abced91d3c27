#include "sim/calendar.hpp"

#include <algorithm>

namespace shoptwin {
namespace {

constexpr Duration kLaidAtOnce = 366 * kDay;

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
      extra_(joined(std::move(extra))) {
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
      const LocalTime end = LocalTime(shift.to <= shift.from ? date + 1 : date) + shift.to.count();
      periods_.push_back({clock_.instant(LocalTime(date) + shift.from.count()), clock_.instant(end)});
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

bool Calendar::meets(const Calendar& other, Instant from) const {
  // Two weeks hold one whole week without a clock change.
  const Instant enough = std::max({from, regular_from_, other.regular_from_}) + 15 * kDay;
  while (from < enough) {
    const Phase mine = at(from);
    const Phase theirs = other.at(from);
    if (mine.open && theirs.open) return true;
    from = std::min(mine.until, theirs.until);
  }
  return false;
}

double Calendar::weekly_share() const {
  if (always_) return 1;
  return seconds(Calendar(WallClock(), shifts_, {}, {}).open_time({kNoTime, 7 * kDay})) / seconds(7 * kDay);
}

}  // namespace shoptwin
