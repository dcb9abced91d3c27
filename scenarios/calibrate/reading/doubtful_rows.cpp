// Rows whose length is not the time that the work took. Their pieces still count.
#include <algorithm>

#include "scenarios/calibrate/reading/evidence.hpp"
#include "scenarios/experiment/statistics.hpp"

namespace shoptwin::calibration {
namespace {

using Doubt = Booking::Doubt;

/// A length is a default if so many rows have it, so many times as often as the lengths around it.
constexpr int kLeastDefaults = 5;
constexpr double kTimesAsOften = 4;
constexpr Duration kAround = std::chrono::minutes(5);
/// Defaults are round numbers.
constexpr Duration kRound = std::chrono::minutes(15);
constexpr Duration kLongestDefault = std::chrono::hours(2);
/// A row of a default length is believed if it is within this factor of what the step's other rows take.
constexpr double kNearEnough = 1.25;
/// A long row was forgotten if it is longer than usual by this factor, and by so many of the step's usual deviations.
constexpr double kFarTooLong = 1.5;
constexpr double kDeviations = 2.5;
/// One that only lasts until closing must be so many times longer still, and have so many pieces to judge it by.
constexpr double kLongerStill = 2;
constexpr int kLeastPiecesToJudge = 5;
constexpr double kFarMoreAlike = 2;
/// Fewer rows do not say what is usual.
constexpr std::size_t kLeastUsualRows = 3;

/// What the rows of one step and kind usually take. Medians, because some of them are wrong.
class Usual {
 public:
  void add(const Row& row, double time_s) {
    if (time_s <= 0) return;
    lengths_.push_back(std::log(time_s));
    if (has_pieces(row)) rates_.push_back(std::log(time_s / row.pieces()));
  }
  void settle() {
    length_ = middle_of(lengths_);
    rate_ = middle_of(rates_);
  }
  bool knows(const Row& row) const { return (has_pieces(row) ? rates_ : lengths_).size() >= kLeastUsualRows; }
  double time_s(const Row& row) const { return goes_by_pieces(row) ? rate_.time_s * row.pieces() : length_.time_s; }
  double longest_seen_s() const { return std::exp(std::ranges::max(lengths_)); }
  double longest_s(const Row& row) const {
    const double by_pieces = goes_by_pieces(row) ? rate_.longest_s * row.pieces() : length_.longest_s;
    // Such a row may hold a setup, so a few pieces do not make it short.
    return row.kind == BookingKind::unsaid ? std::max(by_pieces, kFarTooLong * length_.time_s) : by_pieces;
  }

 private:
  struct Middle {
    double time_s = 0;
    double longest_s = 0;
    double sd = 0;  ///< Of the logarithms.
  };

  static bool has_pieces(const Row& row) { return row.kind != BookingKind::setup && row.pieces() > 0; }
  /// Not so in a furnace or at a supplier, whose rows are more alike in their lengths than in their rates.
  bool goes_by_pieces(const Row& row) const { return has_pieces(row) && rate_.sd <= kFarMoreAlike * length_.sd; }
  static Middle middle_of(std::vector<double> logarithms) {
    if (logarithms.empty()) return {};
    const double median = percentile(logarithms, 0.5);
    for (double& one : logarithms) one = std::abs(one - median);
    constexpr double kSdsInMedianDeviation = 1.4826;
    const double sd = kSdsInMedianDeviation * percentile(logarithms, 0.5);
    return {std::exp(median), std::exp(median) * std::max(kFarTooLong, std::exp(kDeviations * sd)), sd};
  }

  std::vector<double> lengths_;
  std::vector<double> rates_;
  Middle length_;
  Middle rate_;
};

/// Of the rows that are not in doubt: by step, and for steps that have too few, by machine.
class Habits {
 public:
  template <class Time>
  Habits(const Evidence& evidence, Time time_s)
      : evidence_(evidence), of_steps_(evidence.steps.size()), of_machines_(evidence.machines.size()) {
    for (int i = 0; i < count_of(evidence.bookings); ++i) {
      const Row& row = evidence.log.rows[i];
      const Booking& booking = evidence.bookings[i];
      if (!booking.step || booking.doubt != Doubt::none || row.is_running) continue;
      const double time = time_s(i);
      of_steps_[booking.step][kind_of(row)].add(row, time);
      of_machines_[row.machine][kind_of(row)].add(row, time);
    }
    for (auto& kinds : of_steps_) std::ranges::for_each(kinds, &Usual::settle);
    for (auto& kinds : of_machines_) std::ranges::for_each(kinds, &Usual::settle);
  }

  // Null if there are too few.
  const Usual* of_step(int row) const { return known(of_steps_[evidence_.bookings[row].step], row); }
  const Usual* of_machine(int row) const { return known(of_machines_[evidence_.log.rows[row].machine], row); }

 private:
  using ByKind = std::array<Usual, kBookingKindNames.size()>;
  static std::size_t kind_of(const Row& row) {
    return static_cast<std::size_t>(row.kind == BookingKind::unsaid ? BookingKind::run : row.kind);
  }
  const Usual* known(const ByKind& kinds, int place) const {
    const Row& row = evidence_.log.rows[place];
    return kinds[kind_of(row)].knows(row) ? &kinds[kind_of(row)] : nullptr;
  }

  const Evidence& evidence_;
  Table<StepId, ByKind> of_steps_;
  Table<MachineId, ByKind> of_machines_;
};

bool is_round(const Row& row) {
  return row.kind != BookingKind::down && row.length() > kNoTime && row.length() <= kLongestDefault &&
         row.length() % kRound == kNoTime;
}

bool starts_at_midnight(const Log& log, const Row& row) {
  const LocalTime time = log.clock.local(row.start);
  return time == LocalTime(LocalDate(time));
}

/// The round lengths that far more rows have than chance would give.
std::set<Duration> default_lengths(const Log& log) {
  std::map<Duration, int> counts;
  for (const Row& row : log.rows) ++counts[std::chrono::round<std::chrono::minutes>(row.length())];
  std::map<Duration, int> exact;
  for (const Row& row : log.rows) {
    if (is_round(row)) ++exact[row.length()];
  }
  std::set<Duration> lengths;
  for (const auto& [length, count] : exact) {
    double around = -count;
    for (auto near = counts.lower_bound(length - kAround); near != counts.upper_bound(length + kAround); ++near)
      around += near->second;
    if (count >= kLeastDefaults && count > kTimesAsOften * around / (2 * kAround / std::chrono::minutes(1)))
      lengths.insert(length);
  }
  return lengths;
}

}  // namespace

void find_made_up_rows(Evidence& evidence) {
  Log& log = evidence.log;
  const std::set<Duration> lengths = default_lengths(log);
  std::vector<int> suspects;
  // A step that always takes a round time, such as a fixed setup, is not in doubt for that.
  std::map<std::pair<StepId, BookingKind>, std::array<int, 2>> round_and_all;
  for (int i = 0; i < count_of(log.rows); ++i) {
    const Row& row = log.rows[i];
    if (!evidence.bookings[i].step || row.is_running) continue;
    auto& [round, all] = round_and_all[{evidence.bookings[i].step, row.kind}];
    ++all;
    if (!lengths.contains(row.length()) && !(is_round(row) && starts_at_midnight(log, row))) continue;
    ++round;
    suspects.push_back(i);
    evidence.bookings[i].doubt = Doubt::made_up;
  }
  if (suspects.empty()) return;
  const Habits habits(evidence, [&](int row) { return seconds(log.rows[row].length()); });
  // A row of which only the date was known begins at midnight. So do real ones, but there other work reaches up to it.
  Table<MachineId, bool> works_at_night(log.machines.size());
  for (std::size_t i = 0; i < log.rows.size(); ++i) {
    const Row& row = log.rows[i];
    if (row.length() > kNoTime && row.length() <= kLongRow && !works_at_night[row.machine] &&
        evidence.bookings[i].doubt == Doubt::none)
      works_at_night[row.machine] = log.clock.day_of(row.start - Duration(1)) != log.clock.day_of(row.end);
  }
  Table<MachineId, int> at_midnight(log.machines.size());
  for (const int i : suspects) at_midnight[log.rows[i].machine] += starts_at_midnight(log, log.rows[i]) ? 1 : 0;
  for (const int i : suspects) {
    const Row& row = log.rows[i];
    const auto [round, all] = round_and_all[{evidence.bookings[i].step, row.kind}];
    const Usual* usual = habits.of_step(i);
    const bool fits =
        usual != nullptr && std::abs(std::log(seconds(row.length()) / usual->time_s(row))) < std::log(kNearEnough);
    const bool is_dateless = starts_at_midnight(log, row) && (at_midnight[row.machine] >= kLeastDefaults ||
                                                              (!works_at_night[row.machine] && 2 * round < all));
    if (is_dateless || (usual != nullptr && !fits && 2 * round < all)) {
      log.leave_out(row, "its length is a default, not a measurement");
    } else {
      evidence.bookings[i].doubt = Doubt::none;
    }
  }
}

void find_forgotten_rows(Evidence& evidence) {
  const auto open_s = [&](int row) {
    Duration total{};
    for (const Period& period : evidence.periods_of(row)) total += period.to - period.from;
    return seconds(total);
  };
  const Habits habits(evidence, open_s);
  constexpr double kRare = 0.1;
  Table<MachineId, int> long_rows(evidence.machines.size());
  for (const Row& row : evidence.log.rows) long_rows[row.machine] += row.length() > kLongRow ? 1 : 0;
  for (int i = 0; i < count_of(evidence.bookings); ++i) {
    const Row& row = evidence.log.rows[i];
    Booking& booking = evidence.bookings[i];
    // A lot may well lie at a supplier, or on a pool's pallet, for far longer than its work takes.
    const MachineGroup& group = evidence.standards.spec(row.machine);
    if (!booking.step || booking.doubt != Doubt::none || row.is_running || group.unlimited || group.pool > 0) continue;
    const WorkingTime& hours = evidence.machines[row.machine].hours;
    const bool is_long = row.length() > kLongRow;
    // Some terminals clock everybody off at closing. Where that is only learned, such a row may as well be overtime.
    const bool lasts_until_closing = row.pieces() >= kLeastPiecesToJudge &&
                                     evidence.machines[row.machine].shifts.empty() &&
                                     hours.open_time({row.end, row.end + std::chrono::minutes(1)}) == kNoTime;
    if (!is_long && !lasts_until_closing) continue;
    // Other steps' rows say little, so they judge only one that lies over a closing, where such rows are rare.
    const bool is_odd = is_long && open_s(i) < seconds(row.length()) &&
                        long_rows[row.machine] < kRare * count_of(evidence.machines[row.machine].rows);
    const Usual* usual = habits.of_step(i) != nullptr || !is_odd ? habits.of_step(i) : habits.of_machine(i);
    if (usual == nullptr || open_s(i) <= (is_long ? 1 : kLongerStill) * usual->longest_s(row)) continue;
    const Duration likely = from_seconds(usual->time_s(row));
    const bool pauses = evidence.machines[row.machine].rows_span_closings || likely > kLongRow;
    booking.end =
        std::clamp(pauses ? hours.first_at(hours.reading(row.start) + likely) : row.start + likely, row.start, row.end);
    booking.doubt = Doubt::forgotten;
    evidence.log.leave_out(row, "it was not clocked off in time: it is far longer than the step takes");
  }
}

void mend_made_up_rows(Evidence& evidence) {
  const auto is_made_up = [](const Booking& booking) { return booking.doubt == Doubt::made_up; };
  if (std::ranges::none_of(evidence.bookings, is_made_up)) return;
  for (Machine& machine : evidence.machines) {
    const auto made_up =
        std::ranges::count_if(machine.rows, [&](int row) { return is_made_up(evidence.bookings[row]); });
    machine.is_measured = 2 * made_up <= count_of(machine.rows);
  }
  const Habits habits(evidence, [&](int row) { return evidence.bookings[row].work_s; });
  for (int i = 0; i < count_of(evidence.bookings); ++i) {
    if (!is_made_up(evidence.bookings[i])) continue;
    const Row& row = evidence.log.rows[i];
    const bool can_tell =
        evidence.machines[row.machine].is_measured && (row.pieces() > 0 || row.kind == BookingKind::setup);
    const Usual* usual = can_tell ? habits.of_step(i) : nullptr;
    evidence.bookings[i].work_s =
        usual != nullptr ? std::min(usual->time_s(row), usual->longest_seen_s()) : seconds(row.length());
    evidence.machines[row.machine].work_s += evidence.bookings[i].work_s;
  }
}

}  // namespace shoptwin::calibration
