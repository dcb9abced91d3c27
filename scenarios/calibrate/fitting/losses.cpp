#include "scenarios/calibrate/fitting/losses.hpp"

#include <algorithm>
#include <numeric>

namespace shoptwin::calibration {
namespace {

/// A step's standard scrap, or none, weighs as much as so many pieces.
constexpr double kStandardPieces = 10;
/// One breakdown is no rate.
constexpr int kLeastFailures = 2;
/// The scenario's own figures weigh as much as so many breakdowns.
constexpr double kGivenFailures = 3;

}  // namespace

double standard_scrap(const Shop& shop, const Standard& standard) {
  double passing = 1;
  for (const Cut& cut : standard ? standard.planned().cuts : std::vector<Cut>())
    passing *= 1 - shop.parts[standard.route->part].operations[cut.operation].scrap;
  return 1 - passing;
}

StepLosses losses_of(const Evidence& evidence, const LearnedTimes& times, NameId part, const std::string& name,
                     const Standard& standard) {
  double pieces = 0;
  double scrapped = 0;
  double reworked = 0;
  double rework_s = 0;
  for (const StepId step : times.named(part, name)) {
    for (const Job* job : times.samples().of_steps[step].jobs) {
      const double own = std::max<double>(job->due_pieces, std::min(job->pieces(), job->most_pieces));
      pieces += own;
      scrapped += std::clamp<double>(job->scrap, 0, own);
      reworked += job->reworked;
      rework_s += job->rework_s * evidence.standards.spec(evidence.steps[step].machine).efficiency;
    }
  }
  StepLosses losses;
  if (pieces == 0) return losses;
  losses.pieces = static_cast<int>(std::min<double>(pieces, std::numeric_limits<int>::max()));
  if (evidence.log.counts_scrap)
    losses.scrap =
        (scrapped + kStandardPieces * standard_scrap(evidence.standards.shop(), standard)) / (pieces + kStandardPieces);
  if (!times.samples().books_rework) return losses;
  const double passed = std::max(1.0, pieces - scrapped);
  losses.rework_share = std::min(1.0, reworked / passed);
  losses.rework_s = reworked > 0 ? rework_s / std::min(reworked, passed) : 0;
  return losses;
}

std::optional<MachineFailures> failures_of(const Evidence& evidence, MachineId id) {
  const Machine& machine = evidence.machines[id];
  const MachineGroup& group = evidence.standards.spec(id);
  const std::vector<double>& repairs = machine.repairs_s;
  const auto has_breakdowns = [](const Machine& one) { return !one.repairs_s.empty(); };
  if (machine.work_s == 0 || group.unlimited) return std::nullopt;
  // A log without any breakdown may simply not have them booked.
  if (count_of(repairs) < kLeastFailures && !(group.failures && std::ranges::any_of(evidence.machines, has_breakdowns)))
    return std::nullopt;
  const double down_s = std::accumulate(repairs.begin(), repairs.end(), 0.0);
  const bool on_open_clock = group.failures && group.failures->on_open_clock;
  const double exposed_s = on_open_clock ? machine.count * seconds(machine.hours.open_time(evidence.log.span)) - down_s
                                         : machine.work_s / machine.worked_share;
  const Failures given = group.failures.value_or(Failures());
  const double weight = group.failures ? kGivenFailures : 0;
  const double count = count_of(repairs) + weight;
  MachineFailures failures{count_of(repairs),
                           (std::max(1.0, exposed_s) + weight * seconds(given.between.mean())) / count,
                           (down_s + weight * seconds(given.repair.mean())) / count};
  if (failures.repair_s == 0) return std::nullopt;
  // The spread leans on that of an exponential time, which is 1.
  double squares = 1;
  for (const double repair_s : repairs) squares += std::pow(repair_s / failures.repair_s - 1, 2);
  failures.repair_spread = std::sqrt(squares / std::max(1, count_of(repairs)));
  return failures;
}

}  // namespace shoptwin::calibration
