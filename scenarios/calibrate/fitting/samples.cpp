#include "scenarios/calibrate/fitting/samples.hpp"

#include <algorithm>

#include "planner/core/distributions.hpp"

namespace shoptwin::calibration {
namespace {

/// Before anything is seen, a job is taken to vary by 30%, with the weight of so many jobs.
constexpr double kGuessedVariance = 0.09;
constexpr double kGuessWeight = 2;
/// A step with fewer jobs says little about the spread, and one with more has no greater say in the shop's.
constexpr double kLeastJobsForSpread = 3;
constexpr double kMostSay = 10;
/// A job whose rows are all in doubt still counts where there is nothing better.
constexpr double kLeastWeight = 0.02;
/// The booked pieces are believed over the order's if they leave less than this share of the variance.
constexpr double kFarBetter = 0.5;

enum class Pieces : bool { due, booked };

double trusted_share(int doubted, int rows) {
  return rows > 0 ? std::max(kLeastWeight, 1 - static_cast<double>(doubted) / rows) : 1;
}

void add_job(const Evidence& evidence, const Job& job, Pieces source, double booked_share, StepSamples& samples) {
  const Step& step = evidence.steps[job.step];
  const StandardTimes standard(evidence.standards.shop(), job.standard, evidence.standards.group(step.machine));
  const double efficiency = evidence.standards.spec(step.machine).efficiency;
  const double booked = std::min(job.pieces(), job.most_pieces);
  const double pieces = job.due_pieces > 0 && (source == Pieces::due || booked == 0)
                            ? job.due_pieces
                            : std::min<double>(job.most_pieces, booked / booked_share);
  const bool was_due_a_setup = job.setup_s > 0 || (samples.goes_without_setups && !job.follows && !job.is_resumed &&
                                                   !job.standard && job.due_pieces > 0);
  // Where a pool's rows do not show a time, a standard is better than a guess from them.
  const bool has_standard = standard.own().any();
  const bool shows_setup = !has_standard || evidence.standards.spec(step.machine).pool == 0;
  if (has_standard && !evidence.machines[step.machine].shows_run_times) return;
  if (was_due_a_setup && shows_setup && (pieces > 0 || job.run_s + job.running_s > 0))
    samples.setups.push_back({job.setup_s * efficiency, 0, 1, trusted_share(job.doubted_setups, job.setup_rows)});
  if (pieces == 0 || (job.run_s == 0 && job.is_running)) return;
  const Course& course = evidence.courses[job.order];
  // Long jobs are the likeliest to be cut off by the log's end, so one that is part done counts for its part.
  const bool is_whole = job.due_pieces > 0 || (course.lot_size > 0 && !job.is_running);
  const double done = is_whole ? 1 : std::min(1.0, pieces / course.quantity);
  const bool is_spared = job.follows && !samples.has_setup_rows && (job.standard || !evidence.books_setups);
  // Of a time for the whole lot, it is not known how much was left.
  if (job.is_resumed && standard.own().lot_s > 0) return;
  samples.runs.push_back(
      {job.run_s * efficiency, standard.units(pieces), is_spared || job.is_resumed ? 0.0 : 1.0,
       done * (evidence.machines[step.machine].is_measured ? trusted_share(job.doubted_runs, job.rows - job.setup_rows)
                                                           : 1)});
}

void fill(const Evidence& evidence, Pieces source, Table<StepId, StepSamples>& of_steps) {
  // Inspectors book only their samples, so a job that is part done has come further than its count says.
  std::map<ActivityId, std::pair<double, double>> booked_and_due;
  for (const Job& job : evidence.jobs) {
    if (job.due_pieces == 0 || source == Pieces::booked) continue;
    auto& [booked, due] = booked_and_due[evidence.steps[job.step].trade];
    booked += std::min<double>(job.pieces(), job.due_pieces);
    due += job.due_pieces;
  }
  for (const StepId id : of_steps.ids()) {
    StepSamples& samples = of_steps[id];
    samples.setups.clear();
    samples.runs.clear();
    const auto [booked, due] = booked_and_due[evidence.steps[id].trade];
    for (const Job* job : samples.jobs) add_job(evidence, *job, source, booked > 0 ? booked / due : 1, samples);
  }
}

/// The variance that is usual within a step: a median, so that one odd step does not unsettle all others.
class UsualVariance {
 public:
  LineFit add(std::span<const Sample> samples) {
    const LineFit fit = fit_line(samples, {.variance = kGuessedVariance});
    if (fit.jobs < kLeastJobsForSpread) return fit;
    // The variance of a few jobs is more often below the true one than above.
    const double freedom = fit.jobs - 2;
    variances_.emplace_back(fit.own_variance * freedom / chi_squared_quantile(freedom, 0.5),
                            std::min(kMostSay, freedom));
    say_ += variances_.back().second;
    return fit;
  }
  double value() {
    std::ranges::sort(variances_);
    double median = 0;
    double passed = 0;
    for (const auto& [variance, say] : variances_) {
      if (passed <= say_ / 2) median = variance;
      passed += say;
    }
    // The guess gives way entirely, or a shop without any spread would be given some.
    const double weight = kGuessWeight * std::max(0.0, 1 - say_ / kMostSay);
    return (say_ * median + weight * kGuessedVariance) / (say_ + weight);
  }

 private:
  std::vector<std::pair<double, double>> variances_;  ///< Each with its say.
  double say_ = 0;
};

/// Twice the log-likelihood by which independent pieces explain a step's spread better than one draw for the order.
double case_for_pieces(std::span<const Sample> runs, const LineFit& fit) {
  if (fit.jobs < kLeastJobsForSpread || fit.own_variance == 0) return 0;
  double squares = 0;
  double by_pieces = 0;
  double logs = 0;
  for (const Sample& run : runs) {
    const double square = fit.measured.at(run) > 0 ? std::pow(run.time_s / fit.measured.at(run) - 1, 2) : 0;
    squares += run.weight * square;
    by_pieces += run.weight * square * run.pieces;
    logs += run.weight * std::log(run.pieces);
  }
  return squares > 0 ? fit.jobs * std::log(squares / by_pieces) + logs : 0;
}

double run_variance_of(const Table<StepId, StepSamples>& of_steps) {
  UsualVariance usual;
  for (const StepSamples& samples : of_steps) usual.add(samples.runs);
  return usual.value();
}

/// Where only a few jobs have no setup, they followed one of their kind in a way that the log does not show.
void find_machines_without_setups(const Evidence& evidence, Table<StepId, StepSamples>& of_steps) {
  constexpr double kOften = 0.2;
  Table<MachineId, std::pair<int, int>> without_and_all(evidence.machines.size());
  for (const Job& job : evidence.jobs) {
    if (job.follows || job.is_resumed || job.due_pieces == 0) continue;
    auto& [without, all] = without_and_all[evidence.steps[job.step].machine];
    without += job.setup_s == 0 ? 1 : 0;
    ++all;
  }
  for (const StepId id : of_steps.ids()) {
    const auto [without, all] = without_and_all[evidence.steps[id].machine];
    of_steps[id].goes_without_setups =
        evidence.books_setups && (without > kOften * all || !of_steps[id].has_setup_rows);
  }
}

}  // namespace

Samples::Samples(const Evidence& evidence) : of_steps(evidence.steps.size()) {
  for (const Job& job : evidence.jobs) {
    StepSamples& samples = of_steps[job.step];
    samples.jobs.push_back(&job);
    samples.rows += job.rows;
    samples.has_setup_rows = samples.has_setup_rows || job.setup_s > 0;
    books_rework = books_rework || job.rework_s > 0;
  }
  find_machines_without_setups(evidence, of_steps);
  // Where the counts do not add up, either they are wrong or the order's quantity is. The times tell which.
  const auto disagrees = [](const Job& job) { return job.due_pieces > 0 && job.due_pieces != job.pieces(); };
  const bool is_in_doubt = evidence.log.counts_good && std::ranges::any_of(evidence.jobs, disagrees);
  if (is_in_doubt) fill(evidence, Pieces::booked, of_steps);
  const double by_booked = is_in_doubt ? run_variance_of(of_steps) : 0;
  fill(evidence, Pieces::due, of_steps);
  if (is_in_doubt && by_booked < kFarBetter * run_variance_of(of_steps)) fill(evidence, Pieces::booked, of_steps);

  UsualVariance setups;
  UsualVariance runs;
  double for_pieces = 0;
  for (const StepSamples& samples : of_steps) {
    setups.add(samples.setups);
    for_pieces += case_for_pieces(samples.runs, runs.add(samples.runs));
  }
  setup_variance = setups.value();
  run_variance = runs.value();
  // In doubt the wider forecast is the safer one.
  constexpr double kClearCase = 4;
  varies_by_order = for_pieces < kClearCase;
}

}  // namespace shoptwin::calibration
