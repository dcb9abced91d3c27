#include "reports/files/output_file.hpp"
#include "reports/pages/pages.hpp"
#include "reports/sheets/spreadsheets.hpp"
#include "scenarios/experiment/gate.hpp"
#include "scenarios/experiment/planning.hpp"
#include "tools/api/output_format.hpp"
#include "tools/api/steps.hpp"

namespace shoptwin::api {
namespace {

std::string plans_file(const Run& run, Format format) {
  if (format == Format::yaml) return "# Plans by `shoptwin plan`, for use with --with.\n" + plans_text(run);
  if (format == Format::page) return setup_sheets_page(run);
  return format == Format::csv ? csv_of(plans_sheet(run)) : workbook_of(plans_sheet(run));
}

}  // namespace

PlanResult plan(const PlanRequest& request, const Execution& execution, Listener& listener) {
  Problems problems;
  const Document document = load_document(request.scenario, problems);
  Run run;
  run.variant = load_base(document, problems, listener);
  OutputCheck(document.files()).file(request.output);
  const Format format =
      format_of(request.output, "a list of plans", {Format::yaml, Format::page, Format::workbook, Format::csv});
  const Scenario& scenario = run.scenario();
  if (scenario.shop.parts.empty())
    throw InputError::in_file(request.scenario.file, "there is nothing to plan; add `parts`");
  std::vector<PartId> only;
  for (const std::string& name : request.parts)
    std::ranges::copy(parts_named(scenario.shop, name), std::back_inserter(only));
  for (const PartId part : scenario.shop.parts.ids()) {
    if (goes_by_seconds(scenario.objective) && (only.empty() || contains(only, part)))
      check_times(scenario, part, problems);
  }
  problems.stop_on_errors();
  listener.warned(problems.take());
  listener.warned(left_out_findings(scenario));

  listener.work_begins();
  make_plans({&run, 1},
             {shoptwin::PlanRequest::Scope::all, only, request.replan, request.algorithm, request.time_limit},
             execution);
  listener.warned(cad_findings(run));
  const bool writes = !request.output.empty() && run.findings.empty();
  if (writes) write_output(request.output, plans_file(run, format));
  const Answer answer = answer_of({&run, 1});
  return {answer, std::move(run), writes};
}

}  // namespace shoptwin::api
