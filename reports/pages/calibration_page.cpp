#include <algorithm>

#include "reports/explain/calibration_words.hpp"
#include "reports/pages/page_template.hpp"
#include "reports/pages/pages.hpp"
#include "reports/sheets/calibration_sheets.hpp"

namespace shoptwin {
namespace {

/// A browser is slow with more; the workbook has them all.
constexpr std::size_t kRowsOnCalibrationPage = 1000;
constexpr std::size_t kFurthestOffShown = 15;
constexpr std::size_t kShortName = 32;  ///< Up to so many letters, a name stays on one line.
constexpr std::size_t kMostPoints = 3000;

Json times_points(const calibration::Calibration& learned) {
  Json points = Json::array();
  for (const calibration::StepFigures& step : learned.steps) {
    if (step.times.rows == 0 || points.size() == kMostPoints) continue;
    const calibration::OwnTimes standard = step.standard.value_or(calibration::OwnTimes());
    points.push_back({{"name", fmt::format("{}, {} on {}", step.part, step.step, step.machine)},
                      {"jobs", step.times.jobs},
                      {"setup", {standard.setup_s, step.times.mean.setup_s}},
                      {"piece", {standard.piece_s, step.times.mean.piece_s}}});
  }
  return points;
}

Json forecast_points(const calibration::Backtest& test) {
  const auto days = [](Instant at) { return seconds(at) / seconds(kDay); };
  Json orders = Json::array();
  for (const calibration::OrderForecast& one :
       std::span(test.orders).first(std::min(kMostPoints, test.orders.size()))) {
    orders.push_back({{"name", one.name},
                      {"actual", days(one.actual)},
                      {"predicted", days(one.predicted[0])},
                      {"from", days(one.interval.from)},
                      {"to", days(one.interval.to)},
                      {"isWithin", one.is_within()}});
  }
  Json machines = Json::array();
  for (const calibration::MachineForecast& one : test.machines)
    machines.push_back({{"name", one.name}, {"actual", one.actual_s}, {"predicted", one.predicted_s}});
  return {{"days", days(test.window)}, {"methods", kMethodLabels}, {"orders", orders}, {"machines", machines}};
}

}  // namespace

std::string calibration_page(const calibration::Calibration& learned, const calibration::Backtest* test) {
  Json notices = Json::array();
  for (const Diagnostic& finding : learned.findings) {
    std::string& text = notices.emplace_back(finding.message + ".").get_ref<std::string&>();
    text[0] = static_cast<char>(std::toupper(text[0]));
  }
  const Json forecast = test == nullptr
                            ? Json(false)
                            : Json{{"scores", table_values(scores_sheet(*test))},
                                   {"hours", table_values(forecast_hours_sheet(*test))},
                                   {"orders", table_values(forecast_orders_sheet(*test, kRowsOnCalibrationPage))},
                                   {"methods_note", kMethodsNote},
                                   {"replications", test->replications}};
  const Json data{{"steps", times_points(learned)}, {"forecast", test != nullptr ? forecast_points(*test) : Json()}};
  return fill_template(
      "calibration.html",
      {{"name", learned.name},
       {"kind", test != nullptr ? "Back-test" : "Calibration"},
       {"answer", test != nullptr ? backtest_answer(*test) : calibration_answer(learned)},
       {"notices", notices},
       {"forecast", forecast},
       {"learned", test != nullptr ? Json(calibration_answer(learned).front()) : Json(false)},
       {"furthest_off", table_values(furthest_off_sheet(learned)
                                         .first(kFurthestOffShown)
                                         .without("Rows")
                                         .without("Wait after")
                                         .without("Scrap")
                                         .tidied())},
       {"steps", table_values(learned_steps_sheet(learned, kRowsOnCalibrationPage))},
       {"machines", table_values(learned_machines_sheet(learned), {kShortName})},
       {"reasons", table_values(skipped_reasons_sheet(learned))},
       {"skipped", table_values(skipped_rows_sheet(learned, kRowsOnCalibrationPage), {kShortName, 0, kShortName})},
       {"data", script_safe(data)}});
}

}  // namespace shoptwin
