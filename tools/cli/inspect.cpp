#include "reports/text/inspection.hpp"
#include "scenarios/experiment/planning.hpp"
#include "tools/cli/console.hpp"
#include "tools/cli/inputs.hpp"

namespace shoptwin {

Exit inspect_command(const Options& options) {
  Problems problems;
  const Document document = load_document(options, problems);
  const auto show = [&](const Document& settled, const Run* run, const std::vector<Diagnostic>& messages) {
    print(options.json ? inspection_json(settled.tables(), run, messages)
                       : inspection_text(terminal(), settled.tables(), run));
  };
  Run run;
  try {
    run.variant = read_base(document, problems);
    check_for_simulation(run.scenario(), problems);
    problems.stop_on_errors();
  } catch (const InputError& error) {
    // How the columns were read is often what explains the errors.
    show(document.settled(), nullptr, error.diagnostics);
    throw;
  }
  make_plans({&run, 1}, {}, execution_for(options));
  std::vector<Diagnostic> messages = problems.take();
  for (const Findings& findings : {left_out_findings(run.scenario()), run.findings})
    messages.insert(messages.end(), findings.begin(), findings.end());
  show(run.scenario().document, &run, messages);
  tell(messages);
  return run.findings.empty() ? Exit::done : Exit::no;
}

}  // namespace shoptwin
