#include <algorithm>

#include "reports/output_file.hpp"
#include "reports/text/json.hpp"
#include "scenarios/study/gate.hpp"
#include "scenarios/study/planning.hpp"
#include "tools/shoptwin/console.hpp"
#include "tools/shoptwin/inputs.hpp"

namespace shoptwin {
namespace {

PartId part_named(const Shop& shop, const std::string& name) {
  std::vector<std::string_view> names;
  for (const Product& part : shop.parts) names.push_back(part.name);
  const auto found = std::ranges::find(names, name);
  if (found == names.end())
    throw InputError(fmt::format("--part: there is no part {}; {}", in_quotes(name), suggestion(name, names)));
  return PartId(found - names.begin());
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
  check_output_of(options, document.files());
  const Scenario& scenario = run.scenario();
  if (scenario.shop.parts.empty()) throw InputError::in_file(options.file, "there is nothing to plan; add `parts`");
  for (const std::string& name : options.parts) request.only.push_back(part_named(scenario.shop, name));
  for (const PartId part : scenario.shop.parts.ids()) {
    if (scenario.objective == Objective::time && (request.only.empty() || contains(request.only, part)))
      check_times(scenario, part, problems);
  }
  problems.stop_on_errors();
  tell(problems.take());

  make_plans(study.runs, request, workplace_for(options));
  if (!options.output.empty() && run.findings.empty())
    write_output(options.output, "# Plans by `shoptwin plan`, for use with --with.\n" + plans_text(run));
  print(options.json ? plan_json(run) : terminal().plans(run));
  if (run.findings.empty()) tell_written(options, "the plans");
  return tell_findings(study);
}

}  // namespace shoptwin
