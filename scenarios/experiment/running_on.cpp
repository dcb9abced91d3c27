#include "scenarios/experiment/running_on.hpp"

#include <algorithm>

namespace shoptwin {
namespace {

struct Stint {
  Period period;
  bool is_tended;

  Duration length() const { return period.to - period.from; }
};

/// The possible hours, cut wherever tending begins or ends.
std::vector<Stint> stints_of(const std::vector<Period>& possible, const std::vector<Period>& tended) {
  std::vector<Stint> stints;
  auto next = tended.begin();
  for (Period rest : possible) {
    while (rest.from < rest.to) {
      while (next != tended.end() && next->to <= rest.from) ++next;
      const bool is_tended = next != tended.end() && next->from <= rest.from;
      const Instant until = std::min(rest.to, next == tended.end() ? kNever : is_tended ? next->to : next->from);
      stints.push_back({{rest.from, until}, is_tended});
      rest.from = until;
    }
  }
  return stints;
}

std::vector<Period> cut_into_days(const std::vector<Period>& periods) {
  std::vector<Period> days;
  for (const Period& period : periods) {
    for (Instant from = period.from; from < period.to; from += kDay)
      days.push_back({from, std::min(from + kDay, period.to)});
  }
  return days;
}

/// For each stint, the time that a machine works in it at one pace.
std::vector<Duration> time_worked(const std::vector<Stint>& stints, const Pace& pace) {
  std::vector<Duration> worked;
  // Until it must next be tended, and until it stops if nobody comes.
  Duration to_next{};
  Duration in_hand = pace == Pace::never_stops() ? kNever : kNoTime;
  for (const Stint& stint : stints) {
    const bool is_supplied_slowly = stint.is_tended && !std::isinf(pace.supply);
    const Duration ready =
        is_supplied_slowly
            ? in_hand + from_seconds(std::min(pace.supply * seconds(stint.length()), 2 * seconds(kLongestRun)))
        : stint.is_tended ? kNever
                          : in_hand;
    const Duration time = std::min(stint.length(), ready);
    worked.push_back(time);
    if (pace.between > kNoTime) to_next = ((to_next - time) % pace.between + pace.between) % pace.between;
    in_hand = stint.is_tended ? std::min({to_next + pace.ahead, pace.most, ready - time}) : ready - time;
  }
  return worked;
}

}  // namespace

Pace Pace::of(double between_s, double ahead_s, double most_s) {
  const auto whole = [](double time_s) -> Duration {
    return std::chrono::ceil<std::chrono::minutes>(from_seconds(time_s));
  };
  return {whole(between_s), whole(ahead_s), whole(most_s)};
}

bool covers(const std::vector<Period>& outer, const std::vector<Period>& inner) {
  return std::ranges::all_of(stints_of(inner, outer), &Stint::is_tended);
}

std::vector<Period> hours_worked(const std::vector<Period>& possible, const std::vector<Period>& tended,
                                 const WorkByPace& work) {
  // The hours of a stint are put at its beginning, so a machine that works only part of the time needs short ones.
  const bool has_gaps = std::ranges::any_of(work, [](const auto& entry) { return entry.first.supply < 1; });
  const std::vector<Stint> stints = stints_of(has_gaps ? cut_into_days(possible) : possible, tended);
  std::vector<double> sums_s(stints.size());
  double weights = 0;
  for (const auto& [pace, work_s] : work) {
    const std::vector<Duration> worked = time_worked(stints, pace);
    Duration total{};
    for (const Duration time : worked) total += time;
    if (total == kNoTime) continue;
    // A pace counts by the days that its work takes. Work that stops each night is on the machine for more nights.
    const double weight = work_s / seconds(total);
    weights += weight;
    for (std::size_t i = 0; i < stints.size(); ++i) sums_s[i] += weight * seconds(worked[i]);
  }
  std::vector<Period> hours;
  for (std::size_t i = 0; weights > 0 && i < stints.size(); ++i)
    hours.push_back({stints[i].period.from, stints[i].period.from + from_seconds(sums_s[i] / weights)});
  return joined(std::move(hours));
}

std::vector<Period> hours_shared(const std::vector<WorkInHours>& kinds) {
  if (kinds.size() == 1) return kinds.front().hours;
  // How the weight of the kinds that can work changes at each instant. As with paces, each counts by the days it takes.
  std::map<Instant, double> changes;
  double weights = 0;
  for (const WorkInHours& kind : kinds) {
    Duration total{};
    for (const Period& period : kind.hours) total += period.to - period.from;
    if (total == kNoTime) continue;
    const double weight = std::max(kind.work_s, seconds(Duration(1))) / seconds(total);
    weights += weight;
    for (const Period& period : kind.hours) {
      changes[period.from] += weight;
      changes[period.to] -= weight;
    }
  }
  std::vector<Period> hours;
  double working = 0;
  Instant from{};
  for (const auto& [at, change] : changes) {
    hours.push_back({from, from + from_seconds(std::clamp(working / weights, 0.0, 1.0) * seconds(at - from))});
    working += change;
    from = at;
  }
  return joined(std::move(hours));
}

}  // namespace shoptwin
