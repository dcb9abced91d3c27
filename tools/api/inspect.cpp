#include "scenarios/experiment/planning.hpp"
#include "tools/api/steps.hpp"

namespace shoptwin::api {

InspectResult inspect(const InspectRequest& request, const Execution& execution, Listener& listener) {
  Problems problems;
  const Document document = load_document(request.scenario, problems);
  Run run;
  try {
    run.variant = read_base(document, problems);
    check_for_simulation(run.scenario(), problems);
    problems.stop_on_errors();
  } catch (const InputError& error) {
    return {{false, error.diagnostics}, document.settled(), std::nullopt};
  }

  listener.work_begins();
  make_plans({&run, 1}, {}, execution);
  Answer answer{run.findings.empty(), problems.take()};
  for (const Findings& findings : {left_out_findings(run.scenario()), cad_findings(run), run.findings})
    answer.findings.insert(answer.findings.end(), findings.begin(), findings.end());
  const Document settled = run.scenario().document;
  return {answer, settled, std::move(run)};
}

}  // namespace shoptwin::api
