#include "scenarios/calibrate/fitting/time_factors.hpp"

#include <algorithm>
#include <cmath>

#include "scenarios/document/limits.hpp"

namespace shoptwin::calibration {
namespace {

/// A few jobs may share one mistake. So the scenario's own factor weighs as much as this many jobs, divided by their
/// number: one job moves the factor a quarter of the way, three jobs three quarters, and ten nearly all of it.
constexpr double kWeightOfGivenFactor = 3;
/// However quick a setup was, no operation in it is taken to need less than this share of its time.
constexpr double kLeastShareOfGiven = 0.05;
/// Where estimates make up at least this share of a setup's run, they get the blame for all of its difference.
constexpr double kMostlyEstimated = 0.5;

/// The estimated operations of all jobs on one machine.
struct EstimatedWork {
  double estimated_s = 0;
  double measured_s = 0;
  double weight = 0;  ///< In jobs.
  int jobs = 0;
};

}  // namespace

TimeFactors::TimeFactors(const Evidence& evidence, const LearnedTimes& times) {
  const Shop& shop = evidence.standards.shop();
  std::map<GroupId, EstimatedWork> work;
  for (const StepId id : evidence.steps.ids()) {
    const Step& step = evidence.steps[id];
    const GroupId machine = evidence.standards.group(step.machine);
    // A machine that is no candidate has no estimates of its own to compare with.
    if (!times.has_rows(id) || !step.standard || step.standard.sheet_on(machine) == nullptr) continue;
    const StandardTimes given(shop, step.standard, machine);
    const StepTimes learned = times.of(id);
    if (!given.has_estimates() || !learned.measured_run_s || !evidence.machine_of(id).shows_run_times) continue;
    const double whole_s = given.own().run_s(learned.pieces);
    const double estimated_s = given.estimated().run_s(learned.pieces);
    // A log has only the time of the whole setup. The smaller the estimates' share of it, the less it says about them.
    const double share = estimated_s / whole_s;
    EstimatedWork& sum = work[machine];
    sum.estimated_s += learned.jobs * share * estimated_s;
    sum.measured_s += learned.jobs * share * (*learned.measured_run_s - (whole_s - estimated_s));
    sum.weight += learned.jobs * share * share;
    sum.jobs += learned.jobs;
  }
  for (const auto& [machine, sum] : work) {
    const double ratio = std::max(kLeastShareOfGiven, sum.measured_s / sum.estimated_s);
    const double trust = sum.weight / (sum.weight + kWeightOfGivenFactor / sum.weight);
    // The estimates that were compared have the scenario's factor in them already.
    const double given = shop.machines[machine].time_factor;
    factors_[machine] = {
        given, std::clamp(given * std::pow(ratio, trust), limits::kLeastTimeFactor, limits::kMostTimeFactor), sum.jobs};
  }
}

std::optional<TimeFactor> TimeFactors::of(GroupId machine) const {
  const auto found = factors_.find(machine);
  return found != factors_.end() ? std::optional(found->second) : std::nullopt;
}

StepTimes TimeFactors::for_other_operations(StepTimes learned, const StandardTimes& given, GroupId machine) const {
  if (!given.has_estimates()) return learned;
  const double whole_s = given.own().run_s(learned.pieces);
  const double estimated_s = given.estimated().run_s(learned.pieces);
  double ratio = 1;
  if (estimated_s < kMostlyEstimated * whole_s) {
    const TimeFactor factor = of(machine).value_or(TimeFactor());
    const double left_s = learned.mean.run_s(learned.pieces) - estimated_s * factor.fitted / factor.given;
    ratio = std::max(kLeastShareOfGiven, left_s / (whole_s - estimated_s));
  }
  learned.mean.lot_s = ratio * given.own().lot_s;
  learned.mean.piece_s = ratio * given.own().piece_s;
  return learned;
}

}  // namespace shoptwin::calibration
