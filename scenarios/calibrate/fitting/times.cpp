#include "scenarios/calibrate/fitting/times.hpp"

#include <algorithm>

#include "planner/core/distributions.hpp"
#include "planner/core/sorting.hpp"
#include "scenarios/document/limits.hpp"

namespace shoptwin::calibration {
namespace {

/// Standards are taken to be off by about 30%, as the variance of a logarithm.
constexpr double kStandardsVariance = 0.09;
/// However alike they are, a few jobs may share one mistake. So a standard weighs at least this, over their number.
constexpr double kDoubtOfFewJobs = 3;
/// A step has a say of at most so many jobs in its machine's drift, and "no drift" has as much.
constexpr double kSayInDrift = 5;
/// With so many jobs, a step's own rows say whether its run has a fixed part.
constexpr double kJobsForOwnShape = 15;
/// Fewer are never enough to call a standard wrong, or to lower a machine's own time.
constexpr double kLeastJobsToJudge = 3;
constexpr double kLeastBorrowedSetupS = 300;
constexpr double kLeastOwnShare = 0.1;
constexpr double kMostSpread = 2;

double spread_of(double variance, double whole_s, double own_s) {
  return own_s > 0 ? std::min(kMostSpread, std::sqrt(variance) * whole_s / own_s) : 0;
}

double mean_pieces(const StepSamples& samples) {
  double pieces = 0;
  for (const Job* job : samples.jobs)
    pieces += job->due_pieces > 0 ? job->due_pieces : std::min(job->pieces(), job->most_pieces);
  return std::max(1.0, std::round(pieces / std::max(1, count_of(samples.jobs))));
}

/// A job's variance, and that of its mean.
double variance_ahead(const LineFit& fit, double unseen) {
  return fit.jobs >= 1 ? fit.variance * (1 + 1 / fit.jobs) : std::lerp(unseen, 2 * fit.variance, fit.jobs);
}

}  // namespace

/// What the scenario makes a step take.
struct LearnedTimes::Expected {
  const StepSamples& samples;
  OwnTimes own;
  double pieces = 1;
  double added_to_setup_s = 0;  ///< By its fixture, by changes of family and by the loading of tools.
  double machine_setup_s = 0;
  double added_to_each_s = 0;

  double setup_s() const { return own.setup_s + added_to_setup_s + machine_setup_s; }
  Line run() const { return {own.lot_s, std::max(0.0, own.piece_s + added_to_each_s)}; }
};

LearnedTimes::LearnedTimes(const Evidence& evidence)
    : evidence_(evidence),
      samples_(evidence),
      setup_peers_(evidence, samples_, &StepSamples::setups, samples_.setup_variance),
      run_peers_(evidence, samples_, &StepSamples::runs, samples_.run_variance),
      own_drifts_(samples_.of_steps.size()),
      drifts_(evidence.machines.size()) {
  find_drifts();
  for (const StepId id : samples_.of_steps.ids()) wholes_.add(fit(id, expected_of(id)));
  find_machine_setups();
  for (const StepId id : samples_.of_steps.ids()) {
    const Expected expected = expected_of(id);
    StepTimes& times = learned_[learned_.add(own_part_of(id, wholes_[id], expected))];
    compare(id, wholes_[id], expected, times);
    times.lead_days = lead_days_of(id, times);
    if (times.rows > 0) named_[{evidence.steps[id].part, evidence.steps[id].name}].push_back(id);
  }
  find_repeated_setups();
  for (auto& [name, steps] : named_) sort_stably(steps, std::greater(), [&](StepId id) { return learned_[id].jobs; });
}

LearnedTimes::Expected LearnedTimes::expected_of(StepId id) const {
  static const StepSamples kNone;
  const Step& step = evidence_.steps[id];
  const StepSamples& samples = id.index() < samples_.of_steps.size() ? samples_.of_steps[id] : kNone;
  const StandardTimes standard(evidence_.standards.shop(), step.standard, evidence_.standards.group(step.machine));
  const double pieces = mean_pieces(samples);
  double families_s = 0;
  double changeovers = 0;
  for (const Job* job : samples.jobs) {
    families_s += job->extra_changeover_s;
    changeovers += job->follows ? 0 : 1;
  }
  return {samples,
          standard.own(),
          pieces,
          standard.fixture_setup_s() + families_s / std::max(1.0, changeovers),
          seconds(evidence_.standards.spec(step.machine).setup_time.mean()),
          standard.added_to_run_s(static_cast<int>(pieces), samples_.books_rework) / standard.units(pieces)};
}

LearnedTimes::Whole LearnedTimes::fit(StepId id, const Expected& expected) const {
  const StepSamples& samples = expected.samples;
  const bool has_standard = expected.own.any();
  const auto standard = [&](Line line, std::size_t series, std::span<const Sample> own, double variance) {
    const Drift& all = drifts_[evidence_.steps[id].machine][series];
    const Drift mine = id.index() < own_drifts_.size() ? own_drifts_[id][series] : Drift();
    const double drift = (all.sum - mine.sum) / (all.weight - mine.weight + kSayInDrift);
    return Belief{line.times(std::exp(drift)),
                  std::max(variance / kStandardsVariance, kDoubtOfFewJobs / std::max(1, count_of(own))), variance};
  };
  Whole whole;
  const bool is_set_up_at_station = evidence_.standards.spec(evidence_.steps[id].machine).pool > 0;
  whole.setup_is_in_run = !samples.has_setup_rows && (has_standard ? !is_set_up_at_station : !evidence_.books_setups);
  if (!whole.setup_is_in_run) {
    whole.setup = fit_line(samples.setups,
                           has_standard ? standard({expected.setup_s()}, 0, samples.setups, samples_.setup_variance)
                                        : setup_peers_.belief_in(id));
  }
  Line line = expected.run();
  if (whole.setup_is_in_run) line.fixed_s += expected.setup_s();
  Belief belief = has_standard ? standard(line, 1, samples.runs, samples_.run_variance) : run_peers_.belief_in(id);
  belief.holds_setup = whole.setup_is_in_run;
  belief.keeps_shape =
      !whole.setup_is_in_run || (has_standard && (expected.setup_s() == 0 || expected.own.piece_s == 0));
  if (!has_standard && !whole.setup_is_in_run && count_of(samples.runs) >= kJobsForOwnShape)
    belief.line = {0, belief.line.at(expected.pieces) / expected.pieces};

  // A following job is spared its setup, but not its lot's time. In some shops it is not spared at all.
  std::vector<Sample> runs = samples.runs;
  const double kept = has_standard && line.fixed_s > 0 ? expected.own.lot_s / line.fixed_s : 0;
  for (Sample& run : runs) run.fixed_parts = std::max(run.fixed_parts, kept);
  whole.run = fit_line(runs, belief);
  if (std::ranges::none_of(runs, [](const Sample& run) { return run.fixed_parts < 1; })) return whole;
  for (Sample& run : runs) run.fixed_parts = 1;
  if (const LineFit unspared = fit_line(runs, belief); unspared.misfit < whole.run.misfit - unspared.variance) {
    whole.run = unspared;
    whole.spares_followers = false;
  }
  return whole;
}

void LearnedTimes::find_drifts() {
  Table<StepId, std::array<Drift, 2>> own(own_drifts_.size());
  Table<MachineId, std::array<Drift, 2>> all(drifts_.size());
  for (const StepId id : own.ids()) {
    const Expected expected = expected_of(id);
    if (!expected.own.any()) continue;
    const Whole whole = fit(id, expected);
    const auto note = [&](std::size_t series, const LineFit& fit, double standard_s) {
      if (standard_s <= 0 || fit.measured.at(fit.pieces) <= 0) return;
      const double say = std::min(kSayInDrift, fit.jobs);
      own[id][series] = {say * std::log(fit.measured.at(fit.pieces) / standard_s), say};
      all[evidence_.steps[id].machine][series].sum += own[id][series].sum;
      all[evidence_.steps[id].machine][series].weight += say;
    };
    note(0, whole.setup, expected.setup_s());
    note(1, whole.run, expected.run().at(whole.run.pieces) + (whole.setup_is_in_run ? expected.setup_s() : 0));
  }
  own_drifts_ = std::move(own);
  drifts_ = std::move(all);
}

void LearnedTimes::find_machine_setups() {
  for (const MachineId id : evidence_.machines.ids())
    machine_setups_s_.add(seconds(evidence_.standards.spec(id).setup_time.mean()));
  for (const StepId id : wholes_.ids()) {
    const Whole& whole = wholes_[id];
    const LineFit& fit = whole.setup_is_in_run ? whole.run : whole.setup;
    double& machine_s = machine_setups_s_[evidence_.steps[id].machine];
    if (fit.jobs < kLeastJobsToJudge || machine_s == 0 ||
        evidence_.standards.spec(evidence_.steps[id].machine).pool > 0)
      continue;
    const double left_s = std::max(0.0, fit.line.fixed_s - expected_of(id).added_to_setup_s);
    if (left_s + 2 * fit.line.fixed_s * std::sqrt(fit.variance / fit.jobs) < machine_s) machine_s = left_s;
  }
}

void LearnedTimes::find_repeated_setups() {
  constexpr int kLeastRepeated = 5;
  int following = 0;
  int repeated = 0;
  for (const StepId id : wholes_.ids()) {
    for (const Job* job : samples_.of_steps[id].jobs) {
      if (!job->follows || learned_[id].mean.setup_s == 0) continue;
      ++following;
      repeated += job->setup_s > 0 || !wholes_[id].spares_followers ? 1 : 0;
    }
  }
  repeats_setups_ = repeated >= kLeastRepeated && 2 * repeated > following;
}

std::optional<double> LearnedTimes::lowered_setup_s(MachineId machine) const {
  const bool is_lowered = machine_setups_s_[machine] < seconds(evidence_.standards.spec(machine).setup_time.mean());
  return is_lowered ? std::optional(machine_setups_s_[machine]) : std::nullopt;
}

StepTimes LearnedTimes::own_part_of(StepId id, const Whole& whole, const Expected& expected) const {
  const bool has_standard = expected.own.any();
  Line run = whole.run.line;
  double setup_s = whole.setup.line.fixed_s;
  // That one step in many has a setup gives the others none, however short.
  if (!has_standard && !expected.samples.has_setup_rows && setup_s < kLeastBorrowedSetupS) setup_s = 0;
  if (whole.setup_is_in_run) {
    const double fixed_s = expected.setup_s() + expected.own.lot_s;
    setup_s = run.fixed_s * (has_standard && fixed_s > 0 ? expected.setup_s() / fixed_s : 1);
    run.fixed_s -= setup_s;
  }
  StepTimes times{.pieces = whole.run.jobs > 0 ? whole.run.pieces : expected.pieces,
                  .run = whole.run.line,
                  .rows = expected.samples.rows,
                  .jobs = count_of(expected.samples.jobs)};
  if (whole.run.jobs > 0) {
    times.measured_run_s = whole.run.measured.at(times.pieces) - (whole.setup_is_in_run ? setup_s : 0) -
                           expected.added_to_each_s * times.pieces;
  }
  const double added_to_setup_s = expected.added_to_setup_s + machine_setups_s_[evidence_.steps[id].machine];
  times.mean = {std::max(0.0, setup_s - added_to_setup_s), run.fixed_s,
                std::max(0.0, run.each_s - expected.added_to_each_s)};
  // The spread of the machine's own setup does not give a step one.
  if (has_standard && expected.own.setup_s == 0 && times.mean.setup_s < kLeastOwnShare * added_to_setup_s)
    times.mean.setup_s = 0;
  // A step that has no time for a piece is given none merely because loading one seems slower than it should be.
  if (has_standard && expected.own.piece_s == 0 && times.mean.piece_s * times.pieces < times.mean.lot_s)
    times.mean.lot_s += std::exchange(times.mean.piece_s, 0) * times.pieces;

  const double run_variance = variance_ahead(whole.run, has_standard ? kStandardsVariance : run_peers_.variance_of(id));
  const double setup_variance =
      whole.setup_is_in_run
          ? run_variance
          : variance_ahead(whole.setup, has_standard ? kStandardsVariance : setup_peers_.variance_of(id));
  // The parts of a job are drawn apart, so each must vary more than their sum has been seen to.
  const double drawn_s =
      std::hypot(times.mean.lot_s, times.mean.piece_s * times.pieces, whole.setup_is_in_run ? times.mean.setup_s : 0);
  times.lot_spread = spread_of(run_variance, whole.run.line.at(times.pieces), drawn_s);
  times.piece_spread =
      samples_.varies_by_order ? times.lot_spread : std::min(kMostSpread, times.lot_spread * std::sqrt(times.pieces));
  times.setup_spread =
      whole.setup_is_in_run ? times.lot_spread : spread_of(setup_variance, setup_s, times.mean.setup_s);
  return times;
}

void LearnedTimes::compare(StepId id, const Whole& whole, const Expected& expected, StepTimes& times) const {
  const double efficiency = evidence_.standards.spec(evidence_.steps[id].machine).efficiency;
  for (const Sample& setup : expected.samples.setups) {
    times.booked_s += setup.weight * setup.time_s / efficiency;
    times.standard_s += setup.weight * expected.setup_s() / efficiency;
  }
  for (const Sample& run : expected.samples.runs) {
    const double setups = !whole.setup_is_in_run ? 0 : whole.spares_followers ? run.fixed_parts : 1;
    times.booked_s += run.weight * run.time_s / efficiency;
    times.standard_s += run.weight * (expected.run().at(run.pieces) + setups * expected.setup_s()) / efficiency;
  }
  // The samples give the ratio, but weigh some jobs less and leave others out.
  double all_s = 0;
  for (const Job* job : expected.samples.jobs) all_s += job->work_s() - job->rework_s;
  times.standard_s = times.booked_s > 0 ? times.standard_s * all_s / times.booked_s : all_s;
  times.booked_s = all_s;
  if (!expected.own.any() || whole.run.jobs < kLeastJobsToJudge || std::min(times.booked_s, times.standard_s) <= 0)
    return;
  constexpr double kTwoSided95 = 0.975;
  const double t = student_t_quantile(whole.run.jobs - 1, kTwoSided95);
  const double variance = std::max(whole.run.variance, whole.setup.variance);
  times.differs_clearly =
      std::abs(std::log(times.booked_s / times.standard_s)) > t * std::sqrt(variance / whole.run.jobs);
}

std::optional<int> LearnedTimes::lead_days_of(StepId id, const StepTimes& times) const {
  const Step& step = evidence_.steps[id];
  const Shop& shop = evidence_.standards.shop();
  if (!StandardTimes(shop, step.standard, evidence_.standards.group(step.machine)).has_lead_days()) return std::nullopt;
  const Calendar& calendar = shop.calendars[evidence_.standards.spec(step.machine).calendar];
  std::map<int, int> counts;
  int jobs = 0;
  for (const Job* job : samples_.of_steps[id].jobs) {
    if (job->is_running) continue;
    int days = 0;
    // It came back on the working day on which so many days end, or on the eve of it.
    for (Instant at = job->start; at + kDay / 2 < job->end && days < limits::kLeadDays; ++days)
      at = calendar.working_days_from(at, 1, shop.clock);
    ++counts[days];
    ++jobs;
  }
  if (jobs < kLeastJobsToJudge)
    return std::max(1, static_cast<int>(std::lround(times.mean.lot_s / seconds(calendar.working_day()) /
                                                    evidence_.standards.spec(step.machine).efficiency)));
  // A supplier who is less steady than this gets a time with a spread, which lead days cannot have.
  constexpr double kSteady = 0.8;
  const auto usual = *std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; });
  return usual.first > 0 && usual.second >= kSteady * jobs ? std::optional(usual.first) : std::nullopt;
}

StepTimes LearnedTimes::of(StepId id) const {
  if (id.index() < learned_.size()) return learned_[id];
  const Expected expected = expected_of(id);
  return own_part_of(id, fit(id, expected), expected);
}

std::span<const StepId> LearnedTimes::named(NameId part, const std::string& name) const {
  const auto found = named_.find({part, name});
  return found != named_.end() ? found->second : std::span<const StepId>();
}

std::vector<StepId> LearnedTimes::measured(NameId part, const Standard& standard) const {
  std::vector<StepId> steps;
  for (const StepId id : named(part, evidence_.steps.name_of(standard))) {
    const Step& step = evidence_.steps[id];
    if (evidence_.machine_of(id).shows_run_times ||
        !StandardTimes(evidence_.standards.shop(), step.standard, evidence_.standards.group(step.machine)).own().any())
      steps.push_back(id);
  }
  return steps;
}

std::optional<StepTimes> LearnedTimes::of(NameId part, const Standard& standard, GroupId machine) const {
  const Standards& standards = evidence_.standards;
  const StandardTimes here(standards.shop(), standard, machine);
  // One row does not say which of several operations took a supplier's days.
  if (here.has_lead_days() && standard.planned().cuts.size() > 1) return std::nullopt;
  const std::vector<StepId> seen = measured(part, standard);
  for (const StepId id : seen) {
    if (standards.group(evidence_.steps[id].machine) == machine) return learned_[id];
  }
  if (seen.empty()) return std::nullopt;
  const Step& other = evidence_.steps[seen.front()];
  const StandardTimes there(standards.shop(), other.standard, standards.group(other.machine));
  // How long one supplier takes says nothing of another, or of doing it in the shop.
  if (here.has_lead_days() || there.has_lead_days()) return std::nullopt;
  const StepTimes& known = learned_[seen.front()];
  const auto scaled = [&](double OwnTimes::*time) {
    return there.own().*time > 0 ? here.own().*time * known.mean.*time / there.own().*time
                                 : std::max(here.own().*time, known.mean.*time);
  };
  return StepTimes{{scaled(&OwnTimes::setup_s), scaled(&OwnTimes::lot_s), scaled(&OwnTimes::piece_s)},
                   known.setup_spread,
                   known.lot_spread,
                   known.piece_spread,
                   std::nullopt,
                   known.pieces};
}

}  // namespace shoptwin::calibration
