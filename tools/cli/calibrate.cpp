// The commands that learn from a log.
#include "reports/files/output_file.hpp"
#include "reports/pages/pages.hpp"
#include "reports/sheets/calibration_sheets.hpp"
#include "reports/text/calibration.hpp"
#include "scenarios/document/spelling.hpp"
#include "tools/cli/console.hpp"
#include "tools/cli/inputs.hpp"
#include "tools/cli/output_format.hpp"

namespace shoptwin {
namespace {

constexpr int kUsualWindowDays = 30;
constexpr int kMostWindowDays = 3650;

Format learned_report_format(const Options& options) {
  return format_of(options.report, "this report", {Format::page, Format::workbook});
}

/// Reads the scenario, and refuses outputs that could not be written.
Document load_for_learning(const Options& options, Problems& problems) {
  if (!options.report.empty()) learned_report_format(options);
  Document document = load_document(options, problems);
  tell_tables(document);
  check_second_output(options, options.report, document.files());
  check_overlay_output_of(options, document.files());
  return document;
}

void write_learned_report(const Options& options, const calibration::Calibration& learned,
                          const calibration::Backtest* test) {
  if (options.report.empty()) return;
  write_output(options.report, learned_report_format(options) == Format::workbook ? workbook_of(learned, test)
                                                                                  : calibration_page(learned, test));
}

Exit finish_learning(const Options& options, const Findings& findings, const std::string& results) {
  print(results);
  if (!has_errors(findings) && !options.json) {
    tell_written(options, "what was learned");
    if (!options.report.empty())
      print(fmt::format("{}Wrote the report to {}.\n", options.output.empty() ? "\n" : "", printable(options.report)));
  }
  tell(findings);
  return has_errors(findings) ? Exit::no : Exit::done;
}

}  // namespace

Exit calibrate_command(const Options& options) {
  Problems problems;
  const Document document = load_for_learning(options, problems);
  calibration::CalibrationRequest request{std::nullopt, !options.no_progress};
  if (options.until) request.until = Node::of(*options.until).as("--until");
  const calibration::Calibration learned = calibration::calibrate(document, request, execution_for(options), problems);
  tell(problems.take());
  if (!has_errors(learned.findings)) {
    if (!options.output.empty()) write_output(options.output, learned.overlay);
    write_learned_report(options, learned, nullptr);
  }
  return finish_learning(options, learned.findings,
                         options.json ? calibration_json(learned) : calibration_text(terminal(), learned));
}

Exit backtest_command(const Options& options) {
  const int days = options.days.value_or(kUsualWindowDays);
  if (days < 1 || days > kMostWindowDays) throw InputError(fmt::format("--days must be from 1 to {}", kMostWindowDays));
  Problems problems;
  const Document document = load_for_learning(options, problems);
  const calibration::Backtest test =
      calibration::backtest(document, Node::of(options.cut).as("--cut"), days, execution_for(options), problems);
  tell(problems.take());
  if (!has_errors(test.calibration.findings)) write_learned_report(options, test.calibration, &test);
  return finish_learning(options, test.calibration.findings,
                         options.json ? backtest_json(test) : backtest_text(terminal(), test));
}

}  // namespace shoptwin
