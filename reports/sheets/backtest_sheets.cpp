#include <algorithm>

#include "planner/core/words.hpp"
#include "reports/sheets/calibration_sheets.hpp"

namespace shoptwin {
namespace {

using calibration::Accuracy;
using calibration::Backtest;
using calibration::OrderForecast;

/// In days, which is how people think of dates, unless that hides it.
std::string error_text(double error_s) {
  const double days = std::abs(error_s) / seconds(kDay);
  return days >= 1 ? fmt::format("{:.1f} d", days) : fmt::format("{:.1f} h", 24 * days);
}

Cell error_cell(std::optional<double> error_s, bool with_sign = false) {
  Cell cell = Cell::of(Cell::Type::duration, Estimate{error_s, {}});
  if (error_s) cell.text = (!with_sign || *error_s == 0 ? "" : *error_s < 0 ? "-" : "+") + error_text(*error_s);
  return cell;
}

Cell percent_cell(std::optional<double> share) {
  Cell cell = Cell::of(Cell::Type::share, Estimate{share, {}});
  if (share) cell.text = fmt::format("{:.0f}%", 100 * *share);
  return cell;
}

/// How the twin does against the better of the two simple forecasts.
template <class Text>
std::string against_baselines(const Backtest& test, std::optional<double> Accuracy::*error, Text text) {
  const double own = (test.scores[0].*error).value_or(0);
  const double best = std::min(test.scores[1].*error, test.scores[2].*error).value_or(0);
  if (text(own) == text(best)) return "the same as the better of two simple forecasts";
  return own < best ? fmt::format("against {} for the better of two simple forecasts", text(best))
                    : fmt::format("which a simple forecast beats with {}", text(best));
}

}  // namespace

std::vector<std::string> backtest_answer(const Backtest& test) {
  std::vector<std::string> sentences;
  if (test.calibration.is_thin)
    sentences.emplace_back("The log before the cut is too thin to learn from, so do not rely on these figures.");
  sentences.push_back(fmt::format("Learned from {} before {}, and simulated up to {}.",
                                  counted(static_cast<long long>(test.calibration.rows), "row"),
                                  test.clock.text(kNoTime), test.clock.deadline_text(test.window)));
  const Accuracy& twin = test.scores[0];
  if (twin.completion_error_s) {
    sentences.push_back(fmt::format("The completions of {} are off by {} on average, {}.",
                                    counted(count_of(test.orders), "order"), error_text(*twin.completion_error_s),
                                    against_baselines(test, &Accuracy::completion_error_s, error_text)));
    // Outside these, the intervals are not what they claim to be.
    constexpr double kLeastCoverage = 0.7;
    constexpr double kMostCoverage = 0.9;
    const double coverage = test.coverage.value_or(0);
    sentences.push_back(fmt::format("{:.0f}% of them fell within their 80% interval{}.", 100 * coverage,
                                    coverage < kLeastCoverage  ? ", so the twin is surer than it should be"
                                    : coverage > kMostCoverage ? ", so the twin is less sure than it could be"
                                                               : ""));
  }
  const auto percent = [](double share) { return fmt::format("{:.0f}%", 100 * share); };
  if (twin.hours_error)
    sentences.push_back(fmt::format("The machines' hours are off by {}, {}.", percent(*twin.hours_error),
                                    against_baselines(test, &Accuracy::hours_error, percent)));
  return sentences;
}

Sheet scores_sheet(const Backtest& test) {
  const std::string busiest = fmt::format("Hours of the {} busiest", calibration::kBusiest);
  Sheet sheet{"Errors", {"Forecast", "Completion", "Too late by", "Machine hours", busiest, "Within 80% interval"}, {}};
  for (std::size_t method = 0; method < test.scores.size(); ++method) {
    const Accuracy& score = test.scores[method];
    sheet.rows.push_back({std::string(kMethodLabels[method]), error_cell(score.completion_error_s),
                          error_cell(score.bias_s, true), percent_cell(score.hours_error),
                          percent_cell(score.busiest_hours_error),
                          percent_cell(method == 0 ? test.coverage : std::nullopt)});
  }
  return test.machines.size() > calibration::kBusiest ? sheet : std::move(sheet).without(busiest);
}

Sheet forecast_orders_sheet(const Backtest& test, std::size_t most) {
  std::vector<const OrderForecast*> orders;
  for (const OrderForecast& order : test.orders) orders.push_back(&order);
  std::ranges::stable_sort(orders, std::greater(),
                           [](const OrderForecast* one) { return std::chrono::abs(one->predicted[0] - one->actual); });
  orders.resize(std::min(most, orders.size()));
  Sheet sheet{"Orders",
              {"Order", "Part", "First start", "Predicted", "80% from", "80% to", "Actual", "Error"},
              {},
              test.orders.size() - orders.size()};
  const auto date = [&](Instant at) {
    return Cell::at(test.clock, at < test.window ? at : kNever, "after the window");
  };
  for (const OrderForecast* one : orders) {
    sheet.rows.push_back({one->name, one->part, date(one->first_start), date(one->predicted[0]),
                          date(one->interval.from), date(one->interval.to), date(one->actual).alarm(!one->is_within()),
                          error_cell(seconds(one->predicted[0] - one->actual), true)});
  }
  return sheet;
}

Sheet forecast_hours_sheet(const Backtest& test) {
  Sheet sheet{"Hours by machine", {"Machine", "Actual"}, {}};
  sheet.headers.insert(sheet.headers.end(), kMethodLabels.begin(), kMethodLabels.end());
  for (const calibration::MachineForecast& one : test.machines) {
    std::vector<Cell>& row =
        sheet.rows.emplace_back(std::vector<Cell>{one.name, Cell::of(Cell::Type::hours, one.actual_s)});
    for (const double time_s : one.predicted_s) row.push_back(Cell::of(Cell::Type::hours, time_s));
  }
  return sheet;
}

}  // namespace shoptwin
