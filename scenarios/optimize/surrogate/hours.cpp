#include "scenarios/optimize/surrogate/hours.hpp"

#include <algorithm>

namespace shoptwin {

Hours::Hours(std::vector<Period> open, Instant laid_until) {
  constexpr std::int64_t kSlicesAPeriod = 4;
  open.push_back({laid_until, kNever});
  periods_ = joined(std::move(open));
  Duration so_far{};
  for (const Period& period : periods_)
    open_before_.push_back(std::exchange(so_far, so_far + (period.to - period.from)));
  const std::int64_t last = periods_.back().from.count();
  while ((last >> slice_bits_) > kSlicesAPeriod * std::ssize(periods_)) ++slice_bits_;
  std::uint32_t period = 0;
  for (std::int64_t slice = 0; slice <= last >> slice_bits_; ++slice) {
    while (periods_[period].to.count() <= slice << slice_bits_) ++period;
    first_of_slice_.push_back(period);
  }
}

Instant Hours::when_open_for(Duration time) const {
  if (time <= kNoTime) return kNoTime;
  const std::size_t period = std::ranges::lower_bound(open_before_, time) - open_before_.begin() - 1;
  return periods_[period].from + (time - open_before_[period]);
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

}  // namespace shoptwin
