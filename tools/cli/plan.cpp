#include <algorithm>

#include "reports/files/output_file.hpp"
#include "reports/sheets/spreadsheets.hpp"
#include "reports/text/json.hpp"
#include "scenarios/experiment/gate.hpp"
#include "scenarios/experiment/planning.hpp"
#include "tools/cli/console.hpp"
#include "tools/cli/inputs.hpp"
#include "tools/cli/output_format.hpp"

namespace shoptwin {
namespace {

/// Orders' own routings go by the name of their part, so there may be several.
void add_parts_named(const Shop& shop, const std::string& name, std::vector<PartId>& parts) {
  std::vector<std::string_view> names;
  for (const PartId id : shop.parts.ids()) {
    names.push_back(shop.parts[id].name);
    if (names.back() == name) parts.push_back(id);
  }
  if (!contains(names, name))
    throw InputError(fmt::format("--part: there is no part {}; {}", in_quotes(name), suggestion(name, names)));
}

std::string plans_file(const Run& run, Format format) {
  if (format == Format::yaml) return "# Plans by `shoptwin plan`, for use with --with.\n" + plans_text(run);
  return format == Format::csv ? csv_of(plans_sheet(run)) : workbook_of(plans_sheet(run));
}

}  // namespace

Exit plan_command(const Options& options) {
  PlanRequest request{PlanRequest::Scope::all,
                      {},
                      options.replan,
                      static_cast<Algorithm>(word_of("--algorithm", options.algorithm, kAlgorithmNames)),
                      time_limit_of(options)};
  Problems problems;
  const Document document = load_document(options, problems);
  Study study;
  Run& run = study.runs.emplace_back();
  run.variant = read_base(document, problems);
  tell_tables({&run.variant, 1});
  check_output_of(options, document.files());
  const Format format = format_of(options.output, "a list of plans", {Format::yaml, Format::workbook, Format::csv});
  const Scenario& scenario = run.scenario();
  if (scenario.shop.parts.empty()) throw InputError::in_file(options.file, "there is nothing to plan; add `parts`");
  for (const std::string& name : options.parts) add_parts_named(scenario.shop, name, request.only);
  for (const PartId part : scenario.shop.parts.ids()) {
    if (scenario.objective == Objective::time && (request.only.empty() || contains(request.only, part)))
      check_times(scenario, part, problems);
  }
  problems.stop_on_errors();
  tell(problems.take());
  tell(left_out_findings(scenario));

  make_plans(study.runs, request, execution_for(options));
  if (!options.output.empty() && run.findings.empty()) write_output(options.output, plans_file(run, format));
  print(options.json ? plan_json(run) : terminal().plans(run, !options.parts.empty()));
  if (run.findings.empty()) tell_written(options, "the plans");
  return tell_findings(study);
}

}  // namespace shoptwin
