// How many jobs a machine holds at once, and what it did when it was not working on them.
#include <algorithm>

#include "scenarios/calibrate/reading/evidence.hpp"
#include "scenarios/calibrate/reading/occupancy.hpp"
#include "scenarios/document/limits.hpp"

namespace shoptwin::calibration {
namespace {

/// A machine has a further place if that is taken for this share of the time in which the place before it is. Less
/// comes from clocking off late. It takes more to overrule a `count` that the scenario gives.
constexpr double kShareForAPlace = 0.15;
constexpr double kShareToOverrule = 0.3;
constexpr Duration kLeastForAPlace = std::chrono::hours(3);
/// A shorter gap between two jobs is the walk to the terminal, not a chance to begin another.
constexpr Duration kShortestIdle = std::chrono::minutes(20);
/// The worked share leans to 100% as if so much more had been seen without a pause.
constexpr Duration kUnpausedGuess = std::chrono::hours(8);
/// A smaller loss is within what the booking of times gives away.
constexpr double kNoticeableShare = 0.98;
/// Rows of a breakdown with less open time between them are one breakdown.
constexpr Duration kSameBreakdown = std::chrono::minutes(1);

/// The rows of a pool are its spindle's if no more than this share of their time overlaps, as rounding may make it.
constexpr double kMostOverlapOnASpindle = 0.03;

using LotKey = std::pair<LogOrderId, NameId>;

bool is_measured_work(const Booking& booking) { return booking.step && booking.doubt != Booking::Doubt::made_up; }

int places_of(const Occupancy& occupancy, const MachineGroup& group, const Node* written) {
  if (group.unlimited) return limits::kCount;
  // These hold several lots at once.
  if (group.charge || group.pool > 0) return count_during_log(group);
  const bool is_given = written != nullptr && written->find("count") != nullptr;
  const std::vector<Duration> times = occupancy.times_by_level();
  int count = count_during_log(group);
  while (count < std::min(count_of(times), limits::kCount) && times[count] >= kLeastForAPlace &&
         seconds(times[count]) >= (is_given ? kShareToOverrule : kShareForAPlace) * seconds(times[count - 1]))
    ++count;
  return count;
}

/// `runs` are the pool's rows but for its setups. A row without a kind may hold a setup at the station.
bool shows_spindles(const Evidence& evidence, const Machine& pool, const Occupancy& runs) {
  const auto has_kind = [&](int row) { return evidence.log.rows[row].kind != BookingKind::unsaid; };
  return std::ranges::all_of(pool.rows, has_kind) &&
         pool.work_s >= (1 - kMostOverlapOnASpindle) * seconds(runs.time_up_to(limits::kCount));
}

void share_out_time(Evidence& evidence, MachineId id) {
  Machine& machine = evidence.machines[id];
  const MachineGroup& group = evidence.standards.spec(id);
  std::vector<Period> periods;
  std::vector<int> owners;
  // Two people on one job do not make it take twice as long.
  std::map<LotKey, Instant> booked_until;
  for (const int row : machine.rows) {
    if (!is_measured_work(evidence.bookings[row])) continue;
    if (group.pool > 0 && evidence.log.rows[row].kind == BookingKind::setup) {
      // A pool is set up at its station, so that takes no time from the lot that is being cut.
      for (const Period& period : evidence.periods_of(row))
        evidence.bookings[row].work_s += seconds(period.to - period.from);
      continue;
    }
    Instant& until =
        booked_until.try_emplace({evidence.log.rows[row].order, evidence.log.rows[row].lot}, -kNever).first->second;
    for (const Period& period : evidence.periods_of(row)) {
      if (period.to <= std::max(until, period.from)) continue;
      periods.push_back({std::max(until, period.from), period.to});
      owners.push_back(row);
      until = period.to;
    }
  }
  const Occupancy occupancy(periods);
  machine.count = places_of(occupancy, group, evidence.standards.written(id));
  machine.work_s = seconds(occupancy.time_up_to(machine.count));
  if (group.pool > 0) machine.shows_run_times = shows_spindles(evidence, machine, occupancy);
  // Each lot in a furnace has the whole cycle.
  const std::vector<double> times_s = occupancy.shared_times_s(periods, group.charge ? limits::kCount : machine.count);
  for (std::size_t i = 0; i < owners.size(); ++i) evidence.bookings[owners[i]].work_s += times_s[i];
}

void find_breakdowns(const Evidence& evidence, Machine& machine) {
  struct Breakdown {
    Duration until{};
    std::size_t place = 0;
  };
  std::map<LotKey, Breakdown> latest;
  for (const int i : machine.rows) {
    const Row& row = evidence.log.rows[i];
    if (row.kind != BookingKind::down) continue;
    const auto [entry, is_new] = latest.try_emplace({row.order, row.lot});
    if (is_new || std::chrono::abs(machine.hours.reading(row.start) - entry->second.until) > kSameBreakdown) {
      entry->second.place = machine.repairs_s.size();
      machine.repairs_s.push_back(0);
    }
    entry->second.until = machine.hours.reading(row.end);
    for (const Period& period : evidence.periods_of(i))
      machine.repairs_s[entry->second.place] += seconds(period.to - period.from);
  }
}

void find_pauses(Evidence& evidence, MachineId id) {
  Machine& machine = evidence.machines[id];
  const MachineGroup& group = evidence.standards.spec(id);
  // All by the machine's own clock. A job holds the machine through its short pauses.
  std::vector<Period> taken;
  std::vector<Period> held;
  std::map<LotKey, Period> jobs;
  for (const int i : machine.rows) {
    const Row& row = evidence.log.rows[i];
    if (evidence.bookings[i].doubt == Booking::Doubt::made_up) continue;
    const Period period{machine.hours.reading(row.start), machine.hours.reading(evidence.bookings[i].end)};
    if (!row.order) {
      taken.push_back(period);
      held.push_back(period);
      continue;
    }
    const auto [entry, is_new] = jobs.try_emplace({row.order, row.lot}, Period{period.from, period.from});
    Period& job = entry->second;
    if (period.to > job.to) taken.push_back({std::max(job.to, period.from), period.to});
    if (period.from - job.to > kShift) held.push_back(std::exchange(job, period));
    job.to = std::max(job.to, period.to);
  }
  for (const auto& [lot, job] : jobs) held.push_back(job);
  const Occupancy holding(held);
  machine.idle = holding.spare(machine.count);
  std::erase_if(machine.idle, [](const Period& idle) { return idle.to - idle.from < kShortestIdle; });
  if (group.unlimited || group.charge || has_own_pauses(evidence.standards, id)) return;
  const double share = seconds(Occupancy(taken).time_up_to(machine.count) + kUnpausedGuess) /
                       seconds(holding.time_up_to(machine.count) + kUnpausedGuess);
  if (share < kNoticeableShare) machine.worked_share = std::max(1.0, std::round(100 * share)) / 100;
}

}  // namespace

void share_out_time(Evidence& evidence) {
  for (const MachineId id : evidence.machines.ids()) share_out_time(evidence, id);
}

void find_stops(Evidence& evidence) {
  for (const MachineId id : evidence.machines.ids()) {
    find_breakdowns(evidence, evidence.machines[id]);
    find_pauses(evidence, id);
  }
}

}  // namespace shoptwin::calibration
