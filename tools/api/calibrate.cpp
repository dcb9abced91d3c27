// The commands that learn from a log.
#include "reports/files/output_file.hpp"
#include "reports/pages/pages.hpp"
#include "reports/sheets/calibration_sheets.hpp"
#include "tools/api/output_format.hpp"
#include "tools/api/steps.hpp"

namespace shoptwin::api {
namespace {

constexpr int kMostWindowDays = 3650;

Format learned_report_format(const std::string& report) {
  return format_of(report, "this report", {Format::page, Format::workbook});
}

/// Reads the scenario, and refuses outputs that could not be written.
Document load_for_learning(const ScenarioInput& input, const std::string& overlay, const std::string& report,
                           Problems& problems, Listener& listener) {
  if (!report.empty()) learned_report_format(report);
  Document document = load_document(input, problems);
  listener.tables_read(document.tables());
  const OutputCheck check(files_before_loading(document));
  check.second_file(report, overlay);
  check.overlay(overlay);
  return document;
}

void write_learned_report(const std::string& report, const calibration::Calibration& learned,
                          const calibration::Backtest* test) {
  if (report.empty()) return;
  write_output(report, learned_report_format(report) == Format::workbook ? workbook_of(learned, test)
                                                                         : calibration_page(learned, test));
}

Answer answer_of_learning(const calibration::Calibration& learned) {
  return {!has_errors(learned.findings), learned.findings};
}

}  // namespace

CalibrateResult calibrate(const CalibrateRequest& request, const Execution& execution, Listener& listener) {
  Problems problems;
  const Document document = load_for_learning(request.scenario, request.output, request.report, problems, listener);
  calibration::CalibrationRequest settings{std::nullopt, !request.no_progress};
  if (request.until) settings.until = Node::of(*request.until).as("--until");

  listener.work_begins();
  calibration::Calibration learned = calibration::calibrate(document, settings, execution, problems);
  listener.warned(problems.take());
  const Answer answer = answer_of_learning(learned);
  if (answer.is_yes) {
    if (!request.output.empty()) write_output(request.output, learned.overlay);
    write_learned_report(request.report, learned, nullptr);
  }
  return {answer, std::move(learned)};
}

BacktestResult backtest(const BacktestRequest& request, const Execution& execution, Listener& listener) {
  if (request.days < 1 || request.days > kMostWindowDays)
    throw InputError(fmt::format("--days must be from 1 to {}", kMostWindowDays));
  Problems problems;
  const Document document = load_for_learning(request.scenario, "", request.report, problems, listener);

  listener.work_begins();
  calibration::Backtest test =
      calibration::backtest(document, Node::of(request.cut).as("--cut"), request.days, execution, problems);
  listener.warned(problems.take());
  const Answer answer = answer_of_learning(test.calibration);
  if (answer.is_yes) write_learned_report(request.report, test.calibration, &test);
  return {answer, std::move(test)};
}

}  // namespace shoptwin::api
