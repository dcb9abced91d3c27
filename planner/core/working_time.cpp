#include "planner/core/working_time.hpp"

#include <utility>

namespace shoptwin {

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

std::vector<Period> within(const std::vector<Period>& some, const std::vector<Period>& others) {
  std::vector<Period> both;
  for (auto one = some.begin(), other = others.begin(); one != some.end() && other != others.end();) {
    const Period common{std::max(one->from, other->from), std::min(one->to, other->to)};
    if (common.from < common.to) both.push_back(common);
    ++(one->to < other->to ? one : other);
  }
  return both;
}

std::vector<Period> without(const std::vector<Period>& some, const std::vector<Period>& others) {
  std::vector<Period> gaps{{-kNever, kNever}};
  for (const Period& period : others) gaps.push_back({period.to, std::exchange(gaps.back().to, period.from)});
  return within(some, gaps);
}

WorkingTime::WorkingTime(std::vector<Period> open) : periods_(std::move(open)) {
  constexpr std::int64_t kSlicesAPeriod = 4;
  const std::int64_t length = periods_.empty() ? 0 : (periods_.back().from - periods_.front().from).count();
  Duration so_far{};
  for (const Period& period : periods_) readings_.push_back(std::exchange(so_far, so_far + (period.to - period.from)));
  readings_.push_back(so_far);
  periods_.push_back({kNever, Duration::max()});

  while ((length >> slice_bits_) > kSlicesAPeriod * std::ssize(periods_)) ++slice_bits_;
  std::uint32_t period = 0;
  for (std::int64_t slice = 0; slice <= length >> slice_bits_; ++slice) {
    while (periods_[period].to <= periods_[0].from + Duration(slice << slice_bits_)) ++period;
    first_of_slice_.push_back(period);
  }
}

WorkingTime WorkingTime::always() { return WorkingTime({{-kNever, kNever}}); }

Instant WorkingTime::before(Instant until, Duration work) const {
  if (work <= kNoTime) return until;
  const Duration begins = reading(until) - work;
  if (begins < kNoTime) return -kNever;
  const std::size_t period = std::ranges::upper_bound(readings_, begins) - readings_.begin() - 1;
  return periods_[period].from + (begins - readings_[period]);
}

Instant WorkingTime::first_at(Duration reading) const {
  if (periods().empty()) return kNoTime;
  const std::size_t period =
      std::lower_bound(readings_.begin() + 1, readings_.end() - 1, reading) - readings_.begin() - 1;
  return periods_[period].from + (reading - readings_[period]);
}

std::vector<Period> WorkingTime::open_within(Period span) const {
  std::vector<Period> parts;
  for (const Period* period = &periods_[period_at(span.from)]; period->from < std::min(span.to, kNever); ++period)
    parts.push_back({std::max(period->from, span.from), std::min(period->to, span.to)});
  return parts;
}

}  // namespace shoptwin
