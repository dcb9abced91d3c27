// What the user should know before trusting what was learned.
#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/calibrate/account.hpp"
#include "scenarios/calibrate/writing/overlay.hpp"

namespace shoptwin::calibration {
namespace {

/// A log is thin with fewer jobs, or with less than a working week.
constexpr int kLeastJobs = 20;
constexpr Duration kLeastSpan = 4 * kDay;
/// So it is if most of its jobs are of steps with fewer jobs than this.
constexpr int kLeastJobsOfAStep = 3;
constexpr std::size_t kMostNamed = 5;

class FindingWriter {
 public:
  FindingWriter(Calibration& calibration, const Twin& twin)
      : calibration_(calibration), twin_(twin), log_(twin.log()) {}

  void write() {
    check_amount();
    check_names();
    check_steps();
    check_setups();
    add_tooling_findings(calibration_.findings, twin_);
  }

 private:
  void warn(const char* code, const std::string& message, const Origin& origin) {
    calibration_.findings.emplace_back(Severity::warning, origin, message, code);
  }

  void check_amount() {
    Duration span{};
    for (const Row& row : log_.rows) span = std::max(span, row.end - log_.span.from);
    calibration_.is_thin = calibration_.jobs < kLeastJobs || span < kLeastSpan;
    int of_rare_steps = 0;
    for (const StepFigures& step : calibration_.steps)
      of_rare_steps += step.times.jobs < kLeastJobsOfAStep ? step.times.jobs : 0;
    if (calibration_.is_thin) {
      warn("thin-log",
           fmt::format("the log has only {} in {}, too little to learn from: the learned figures come mostly from the "
                       "standard times, or are guesses; export a month or more",
                       counted(calibration_.jobs, "job"), spoken(span)),
           log_.origin());
    } else if (2 * of_rare_steps > calibration_.jobs) {
      warn("few-rows",
           fmt::format(
               "{} of the {} jobs are of steps that the log has only once or twice, so their times are uncertain, and "
               "come partly from the standard times or from other parts; a longer log would do better",
               of_rare_steps, calibration_.jobs),
           log_.origin());
    }
    if (calibration_.orders_complete == 0 && !calibration_.is_thin)
      warn("none-complete",
           "no order is complete in the log, so the ends of routings are not known; if one step ends every order, name "
           "it with `done_at`",
           log_.origin());
  }

  void check_names() {
    std::vector<std::string> unknown;
    std::vector<std::string> fuller;
    for (const MachineId id : log_.machines.ids()) {
      const Node* written = twin_.standards().written(id);
      const Machine& machine = twin_.evidence.machines[id];
      const MachineGroup& group = twin_.standards().spec(id);
      if (written == nullptr && !machine.rows.empty()) unknown.push_back(in_quotes(group.name));
      if (written != nullptr && written->find("count") != nullptr && !group.unlimited &&
          machine.count > count_during_log(group) && !has_counted_tools(twin_.standards().shop(), group))
        fuller.push_back(fmt::format("{} ({}, not {})", group.name, machine.count, count_during_log(group)));
    }
    if (!unknown.empty() && twin_.standards().root().find("machines") != nullptr)
      warn("unknown-machine",
           fmt::format("the log has machines that the scenario lacks, and they are added: {}; if one belongs to a "
                       "group, say so with "
                       "`values: {{machine: {{NAME: GROUP}}}}`",
                       listed(unknown, "and", kMostNamed)),
           log_.origin());
    if (!fuller.empty())
      warn("more-at-once",
           fmt::format("the log has more jobs at once than the `count` of {}, so that `count` is raised; check that "
                       "the overlap does not come from jobs that were clocked off late",
                       listed(fuller, "and", kMostNamed)),
           log_.origin());
  }

  void check_steps() {
    std::set<std::string> names;
    std::optional<Origin> first;
    for (std::size_t i = 0; i < log_.rows.size(); ++i) {
      const StepId id = twin_.evidence.bookings[i].step;
      if (!id || twin_.steps()[id].standard || twin_.steps()[id].is_inspection ||
          twin_.standards().route(log_.rows[i].order) == nullptr)
        continue;
      names.insert(
          fmt::format("{} of {}", in_quotes(log_.names[log_.rows[i].step]), log_.names[twin_.steps()[id].part]));
      if (!first) first = log_.origin(log_.rows[i]);
    }
    if (first)
      warn("unknown-step",
           fmt::format("the log has steps that their parts' routings lack, so their hours are in no forecast: {}; add "
                       "them, or give them "
                       "the routing's names with `values: {{step: {{NAME: STEP}}}}`",
                       listed({names.begin(), names.end()}, "and", kMostNamed)),
           *first);
  }

  void check_setups() {
    if (!twin_.times.repeats_setups()) return;
    const auto has_standard = [](const StepFigures& step) { return step.standard.has_value(); };
    warn("setup-repeated",
         fmt::format("the shop sets up again even when a job follows one of the same kind, while the simulation would "
                     "skip that setup; {}",
                     std::ranges::any_of(calibration_.steps, has_standard)
                         ? "where such jobs are common, move the steps' `setup_time` to `lot_time`"
                         : "so the overlay has each setup in `lot_time`, and reports count it as running"),
         log_.origin());
  }

  Calibration& calibration_;
  const Twin& twin_;
  const Log& log_;
};

}  // namespace

void add_findings(Calibration& calibration, const Twin& twin) { FindingWriter(calibration, twin).write(); }

}  // namespace shoptwin::calibration
