#include "planner/model/changing_count.hpp"

#include <algorithm>

namespace shoptwin {

int Absences::at(Instant instant) const {
  const auto next = std::ranges::upper_bound(changes_, instant, {}, &Change::from);
  return next == changes_.begin() ? 0 : std::prev(next)->absent;
}

Instant Absences::next_change_after(Instant instant) const {
  const auto next = std::ranges::upper_bound(changes_, instant, {}, &Change::from);
  return next == changes_.end() ? kNever : next->from;
}

std::vector<CountInSpan> Absences::counts_within(Period span, int count) const {
  std::vector<CountInSpan> counts;
  while (span.from < span.to) {
    const Instant until = std::min(span.to, next_change_after(span.from));
    counts.push_back({{span.from, until}, count - at(span.from)});
    span.from = until;
  }
  return counts;
}

std::vector<Period> Absences::periods_without(int member, int count) const {
  std::vector<Period> periods;
  for (const CountInSpan& some : counts_within({-kNever, kNever}, count)) {
    if (some.count <= member) periods.push_back(some.span);
  }
  return joined(std::move(periods));
}

}  // namespace shoptwin
