#include "scenarios/calibrate/reading/week.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace shoptwin::calibration {
namespace {

/// A weekday is a working day if it has this share of the busiest one's work. So it is with each part of a day.
constexpr double kWorkingShare = 0.3;
/// A time is deserted if it has less than this share of the usual work.
constexpr double kDesertedShare = 0.15;
/// In slots. A shorter opening is chance, and so is a shorter closing, unless nothing at all was seen in it.
constexpr int kShortestOpening = 4;
constexpr int kShortestClosing = 12;
/// A break shows only against this much work in the slots around it.
constexpr double kLeastForABreak = 8;

/// Calls `take(first, length)` for each run of slots that have this value. A run may go on round the end.
template <std::size_t kCount, class Take>
void for_each_run(const std::bitset<kCount>& slots, bool value, Take take) {
  for (std::size_t first = 0; first < kCount; ++first) {
    if (slots[first] != value || slots[(first + kCount - 1) % kCount] == value) continue;
    int length = 0;
    while (slots[(first + length) % kCount] == value) ++length;
    take(static_cast<int>(first), length);
  }
}

}  // namespace

Week::Week(const WallClock& clock, Period span, Counts counts) : clock_(&clock), counts_(counts) {
  for (int day = clock.day_of(span.from); day <= clock.day_of(span.to - Duration(1)); ++day)
    ++dates_[static_cast<int>(cctz::get_weekday(clock.date(day)))];
}

std::pair<int, Duration> Week::place_of(Instant at) const {
  const LocalTime time = clock_->local(at);
  const LocalDate date(time);
  return {static_cast<int>(cctz::get_weekday(date)), std::chrono::seconds(time - LocalTime(date))};
}

void Week::add_work(Period period) {
  const auto [day, time] = place_of(period.from);
  const Duration end = day * kDay + time + (period.to - period.from);
  for (Duration at = day * kDay + time; at < end;) {
    const std::int64_t slot = at / kSlot;
    const Duration next = std::min(end, (slot + 1) * kSlot);
    seen_[slot / kSlots % kDays][slot % kSlots] += seconds(next - std::exchange(at, next)) / seconds(kSlot);
  }
}

void Week::add_clocking(Instant at) {
  const auto [day, time] = place_of(at);
  ++seen_[day][time / kSlot];
}

void Week::add(const Week& other) {
  for (int day = 0; day < kDays; ++day)
    std::ranges::transform(seen_[day], other.seen_[day], seen_[day].begin(), std::plus());
}

double Week::total() const {
  double sum = 0;
  for (const Day& day : seen_) sum = std::accumulate(day.begin(), day.end(), sum);
  return sum;
}

Week::Day Week::usual_day() const {
  std::array<double, kDays> means{};
  for (int day = 0; day < kDays; ++day)
    means[day] = std::accumulate(seen_[day].begin(), seen_[day].end(), 0.0) / std::max(1.0, dates_[day]);
  Day usual{};
  double dates = 0;
  for (int day = 0; day < kDays; ++day) {
    if (means[day] < kWorkingShare * std::ranges::max(means)) continue;
    std::ranges::transform(usual, seen_[day], usual.begin(), std::plus());
    dates += dates_[day];
  }
  for (double& slot : usual) slot /= std::max(1.0, dates);
  return usual;
}

Week::OpenDay Week::open_on_usual_day(const Day& usual, double least_share) const {
  const double sum = std::accumulate(usual.begin(), usual.end(), 0.0);
  // Clockings heap up at the beginning of a shift, so their peak says little.
  const double level = counts_ == Counts::work ? std::ranges::max(usual)
                                               : sum / static_cast<double>(kSlots - std::ranges::count(usual, 0.0));
  OpenDay open;
  for (int slot = 0; slot < kSlots; ++slot) open[slot] = usual[slot] > least_share * level;
  const auto set_run = [&](int first, int length, bool value) {
    for (int slot = first; slot < first + length; ++slot) open[slot % kSlots] = value;
  };
  const double dates = total() / sum;
  for_each_run(OpenDay(open), false, [&](int first, int length) {
    const double around = std::min(usual[(first + kSlots - 1) % kSlots], usual[(first + length) % kSlots]);
    const bool is_break = counts_ == Counts::work && around * dates >= kLeastForABreak &&
                          usual[(first + length / 2) % kSlots] < kDesertedShare * around;
    if (length < kShortestClosing && !is_break) set_run(first, length, true);
  });
  const OpenDay with_short_ones = open;
  for_each_run(with_short_ones, true, [&](int first, int length) {
    if (length < kShortestOpening) set_run(first, length, false);
  });
  return open.any() ? open : with_short_ones;
}

double Week::against_usual(const Day& usual, int day, int first, int slots, double guess) const {
  // The guess weighs as much as two jobs, which cover a few hours each or are clocked on and off.
  const double weight = counts_ == Counts::work ? 2 * std::min(slots, kShortestClosing) : 4;
  const double seen = std::accumulate(&seen_[day][first], &seen_[day][first] + slots, 0.0);
  const double expected = dates_[day] * std::accumulate(&usual[first], &usual[first] + slots, 0.0);
  return (seen + weight * guess) / (expected + weight);
}

Week::OpenDay Week::deserted_on(int day, const Day& usual) const {
  OpenDay deserted;
  for (int slot = 0; slot < kSlots; ++slot)
    deserted[slot] = seen_[day][slot] <= kDesertedShare * dates_[day] * usual[slot];
  return deserted;
}

std::vector<Shift> Week::shifts(double least_share, const Week& shop) const {
  constexpr int kQuarter = kSlots / 4;
  const Day usual = usual_day();
  const Day shops_usual = shop.usual_day();
  const OpenDay on_usual_day = open_on_usual_day(usual, least_share);
  std::array<OpenDay, kDays> open;
  for (int day = 0; day < kDays; ++day) {
    // The shop says which days are worked where this one has seen too little, and how a short day runs.
    const double shops_day = shop.against_usual(shops_usual, day, 0, kSlots, 1);
    const double own_day = against_usual(usual, day, 0, kSlots, shops_day);
    for (int first = 0; first < kSlots; first += kQuarter) {
      const double shops = shop.against_usual(shops_usual, day, first, kQuarter, shops_day);
      if (against_usual(usual, day, first, kQuarter, std::min(1.0, own_day * shops / shops_day)) < kWorkingShare)
        continue;
      for (int slot = first; slot < first + kQuarter; ++slot) open[day][slot] = on_usual_day[slot];
    }
    const OpenDay deserted = on_usual_day & deserted_on(day, usual) & shop.deserted_on(day, shops_usual);
    for_each_run(deserted, true, [&](int first, int length) {
      for (int slot = first; slot < first + length && length >= kShortestClosing; ++slot)
        open[day][slot % kSlots] = false;
    });
    if (counts_ == Counts::work) continue;
    // Long jobs leave hours without a clocking, so only the ends of a day can be told.
    int first = 0;
    int end = kSlots;
    while (first < end && !open[day][first]) ++first;
    while (first < end && !open[day][end - 1]) --end;
    for (int slot = first; slot < end; ++slot) open[day][slot] = on_usual_day[slot];
  }
  return as_shifts(open);
}

std::vector<Shift> Week::as_shifts(const std::array<OpenDay, kDays>& open) {
  std::bitset<std::size_t{kDays} * kSlots> week;
  for (std::size_t slot = 0; slot < week.size(); ++slot) week[slot] = open[slot / kSlots][slot % kSlots];
  std::map<std::pair<int, int>, std::bitset<kDays>> days_by_times;
  for_each_run(week, true, [&](int first, int length) {
    // No shift is longer than a day, so a long run is cut at its midnights.
    for (const int end = first + length; first < end;) {
      const int next = length <= kSlots ? end : std::min(end, (first / kSlots + 1) * kSlots);
      days_by_times[{first % kSlots, next % kSlots}].set(first / kSlots % kDays);
      first = next;
    }
  });
  std::vector<Shift> shifts;
  const auto time = [](int slot) { return std::chrono::duration_cast<std::chrono::seconds>(slot * kSlot); };
  for (const auto& [times, days] : days_by_times) shifts.push_back({days, time(times.first), time(times.second)});
  return shifts;
}

}  // namespace shoptwin::calibration
