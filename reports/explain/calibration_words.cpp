#include "reports/explain/calibration_words.hpp"

#include <algorithm>

#include "planner/core/sorting.hpp"
#include "planner/core/words.hpp"

namespace shoptwin {
namespace {

using calibration::Accuracy;
using calibration::Backtest;
using calibration::Calibration;
using calibration::StepFigures;

/// A standard that is nearer is right for all purposes, however many rows show the difference.
constexpr double kWorthCorrecting = 0.05;

std::string standards_sentence(const Calibration& learned) {
  double booked_s = 0;
  double standard_s = 0;
  for (const StepFigures& step : learned.steps) {
    if (!step.standard) continue;
    booked_s += step.times.booked_s;
    standard_s += step.times.standard_s;
  }
  if (standard_s == 0) return "The scenario has no standard times for these steps, so all of them come from the log.";
  const std::vector<const StepFigures*> off = furthest_off(learned);
  const std::string total = fmt::format("The work took {:.0f} h, where its standard times allow {:.0f} h.",
                                        booked_s / 3600, standard_s / 3600);
  if (off.empty()) return total + " No single standard is clearly off.";
  return fmt::format("{} {} clearly off, most of all {} of {} on {}, which took {:.0f} h {} than its standard allows.",
                     total, off.size() == 1 ? "One standard is" : fmt::format("{} standards are", off.size()),
                     off[0]->step, off[0]->part, off[0]->machine, std::abs(off[0]->excess_s()) / 3600,
                     off[0]->excess_s() > 0 ? "more" : "less");
}

/// Empty if no machine has a fitted `time_factor`.
std::string time_factors_sentence(const Calibration& learned) {
  constexpr std::size_t kMostNamed = 5;
  std::vector<std::string> factors;
  for (const calibration::MachineFigures& machine : learned.machines) {
    if (const auto& factor = machine.time_factor)
      factors.push_back(
          fmt::format("{:.3g} on {} (from {})", factor->fitted, machine.name, counted(factor->jobs, "job")));
  }
  if (factors.empty()) return "";
  return fmt::format("Estimated times get a `time_factor` of {}. It also corrects parts that have never been made.",
                     listed(factors, "and", kMostNamed));
}

/// How the twin does against the better of the two simple forecasts.
template <class Text>
std::string against_baselines(const Backtest& test, std::optional<double> Accuracy::*error, Text text) {
  const double own = (test.scores[0].*error).value_or(0);
  const double best = std::min(test.scores[1].*error, test.scores[2].*error).value_or(0);
  if (text(own) == text(best)) return "the same as the better of two simple forecasts";
  return own < best ? fmt::format("against {} for the better of two simple forecasts", text(best))
                    : fmt::format("while a simple forecast is off by only {}", text(best));
}

}  // namespace

std::vector<std::string> calibration_answer(const Calibration& learned) {
  std::vector<std::string> sentences{
      learned.is_thin ? "The log has too few jobs or days to learn from, so do not rely on these figures."
                      : standards_sentence(learned),
      fmt::format("Shoptwin learned from {} of {} (a job is one lot at one step), from {} to {}{}.",
                  counted(static_cast<long long>(learned.rows), "row"), counted(learned.jobs, "job"),
                  learned.clock.text(learned.span.from), learned.clock.text(learned.span.to),
                  learned.rows_skipped() > 0
                      ? "; it left out " + counted(static_cast<long long>(learned.rows_skipped()), "other row")
                      : "")};
  if (const std::string factors = time_factors_sentence(learned); !factors.empty()) sentences.push_back(factors);
  if (learned.orders_open) {
    sentences.push_back(fmt::format(
        "At the end of the log, {} complete and {} still open{}.",
        counted(learned.orders_complete, "order") + (learned.orders_complete == 1 ? " is" : " are"),
        *learned.orders_open,
        learned.orders_open == 0 ? "; to use the times on the scenario's own orders, add --no-progress" : ""));
  }
  return sentences;
}

std::vector<const StepFigures*> furthest_off(const Calibration& learned) {
  std::vector<const StepFigures*> steps;
  for (const StepFigures& step : learned.steps) {
    if (step.times.differs_clearly && !learned.is_thin &&
        std::abs(step.excess_s()) > kWorthCorrecting * step.times.standard_s)
      steps.push_back(&step);
  }
  sort_stably(steps, std::greater(), [](const StepFigures* step) { return std::abs(step->excess_s()); });
  return steps;
}

std::vector<std::string> backtest_answer(const Backtest& test) {
  std::vector<std::string> sentences;
  if (test.calibration.is_thin)
    sentences.emplace_back(
        "Before the --cut date, the log has too few jobs or days to learn from, so do not rely on these figures.");
  sentences.push_back(
      fmt::format("Shoptwin learned from {} before {}, forecast the time up to {}, and compared that with the log.",
                  counted(static_cast<long long>(test.calibration.rows), "row"), test.clock.text(kNoTime),
                  test.clock.deadline_text(test.window)));
  if (const std::string factors = time_factors_sentence(test.calibration); !factors.empty())
    sentences.push_back(factors);
  const Accuracy& twin = test.scores[0];
  if (twin.completion_error_s) {
    sentences.push_back(fmt::format("For {}, the forecast completion date is off by {} on average, {}.",
                                    counted(count_of(test.orders), "order"), date_error_text(*twin.completion_error_s),
                                    against_baselines(test, &Accuracy::completion_error_s, date_error_text)));
    // Outside these, the intervals are not what they claim to be.
    constexpr double kLeastCoverage = 0.7;
    constexpr double kMostCoverage = 0.9;
    const double coverage = test.coverage.value_or(0);
    sentences.push_back(
        fmt::format("Each order was given a range of dates that should hold 80% of the time. {:.0f}% of the orders "
                    "were done within their range{}.",
                    100 * coverage,
                    coverage < kLeastCoverage  ? ", so the ranges are too narrow"
                    : coverage > kMostCoverage ? ", so the ranges are wider than they need be"
                                               : ""));
  }
  const auto percent = [](double share) { return fmt::format("{:.0f}%", 100 * share); };
  if (twin.hours_error)
    sentences.push_back(fmt::format("The forecast machine hours are off by {}, {}.", percent(*twin.hours_error),
                                    against_baselines(test, &Accuracy::hours_error, percent)));
  return sentences;
}

std::string date_error_text(double error_s) {
  const double days = std::abs(error_s) / seconds(kDay);
  return days >= 1 ? fmt::format("{:.1f} d", days) : fmt::format("{:.1f} h", 24 * days);
}

}  // namespace shoptwin
