// The `count` and `count_from` of machine groups and crews.

#include <algorithm>
#include <map>

#include "scenarios/document/limits.hpp"
#include "scenarios/load/reading.hpp"

namespace shoptwin {
namespace {

std::map<Instant, int> read_dated_counts(const Value& counts, const WallClock& clock) {
  std::map<Instant, int> from;
  for (const Value& entry : counts.entries()) {
    const Node key = Node::of(entry.key(), entry.node().key_origin());
    const Value date(&key, counts.problems(), counts.key());
    const std::optional<LocalTime> time = read_local_time(date);
    if (entry.is(Node::Kind::blank)) entry.refuse("has no count; give the number from that date on");
    const std::optional<int> count = entry.whole(0, limits::kCount);
    if (time && count && !from.emplace(clock.instant(*time), *count).second)
      date.refuse("is the same date as another in this list; keep one of them");
  }
  return from;
}

}  // namespace

ChangingCount read_count(const Value& entry, const WallClock& clock) {
  const bool has_dates = !entry["count_from"].entries().empty();
  // What is due to change by the start has changed, and is taken always to have been so.
  std::map<Instant, int> counts{{-kNever, entry["count"].whole(has_dates ? 0 : 1, limits::kCount).value_or(1)}};
  for (const auto& [from, count] : read_dated_counts(entry["count_from"], clock))
    counts[from > kNoTime ? from : -kNever] = count;

  // One that the shop never has again still gets a place, which stays empty.
  int most = 1;
  for (const auto& [from, count] : counts) most = std::max(most, count);
  std::vector<Absences::Change> changes;
  for (const auto& [from, count] : counts) {
    if (most - count != (changes.empty() ? 0 : changes.back().absent)) changes.push_back({from, most - count});
  }
  return {most, Absences(std::move(changes))};
}

}  // namespace shoptwin
