#include "scenarios/calibrate/reading/open_hours.hpp"

#include <algorithm>

namespace shoptwin::calibration {

OpenHours::OpenHours(std::vector<Period> open) : open_(std::move(open)) {
  for (const Period& period : open_) before_.push_back(before_.back() + period.to - period.from);
}

Duration OpenHours::reading(Instant at) const {
  const auto next = std::ranges::upper_bound(open_, at, {}, &Period::to);
  return before_[next - open_.begin()] + (next != open_.end() ? std::max(kNoTime, at - next->from) : kNoTime);
}

Instant OpenHours::first_at(Duration reading) const {
  if (open_.empty()) return kNoTime;
  // Beyond the last period it runs on, for want of anything better.
  const auto place = std::lower_bound(before_.begin() + 1, before_.end() - 1, reading) - before_.begin() - 1;
  return open_[place].from + reading - before_[place];
}

std::vector<Period> OpenHours::parts_of(Period span) const {
  std::vector<Period> parts;
  for (auto next = std::ranges::upper_bound(open_, span.from, {}, &Period::to);
       next != open_.end() && next->from < span.to; ++next)
    parts.push_back({std::max(next->from, span.from), std::min(next->to, span.to)});
  return parts;
}

std::vector<Period> without(const std::vector<Period>& periods, const std::vector<Period>& gaps) {
  std::vector<Period> left;
  for (Period period : periods) {
    for (auto gap = std::ranges::upper_bound(gaps, period.from, {}, &Period::to);
         gap != gaps.end() && gap->from < period.to; ++gap) {
      if (gap->from > period.from) left.push_back({period.from, gap->from});
      period.from = gap->to;
    }
    if (period.from < period.to) left.push_back(period);
  }
  return left;
}

}  // namespace shoptwin::calibration
