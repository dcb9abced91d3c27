#include "reports/output_file.hpp"
#include "reports/pages/pages.hpp"
#include "reports/text/json.hpp"
#include "scenarios/input/spelling.hpp"
#include "scenarios/study/gate.hpp"
#include "scenarios/study/replications.hpp"
#include "tools/shoptwin/console.hpp"
#include "tools/shoptwin/inputs.hpp"

namespace shoptwin {

Exit validate_command(const Options& options) {
  Problems problems;
  const Document document = load_document(options, problems);
  const Variant base = read_base(document, problems);
  tell_tables({&base, 1});
  check_output_of(options, document.files());
  if (!options.output.empty() &&
      !lower_case(std::filesystem::path(options.output).extension().string()).starts_with(".htm")) {
    throw InputError::in_file(options.output, "the release pack is a page; end its name in .html");
  }
  const Store store(options.database);
  store.check_writable();

  Study study;
  study.command = "validate";
  study.runs = {run_for_gate(base, workplace_for(options), problems)};
  const Verdict& verdict = study.verdict.emplace(judge(study.runs[0]));
  store.add(study);
  // A warning with a code is among the verdict's findings.
  std::vector<Diagnostic> warnings = problems.take();
  std::erase_if(warnings, [&](const Diagnostic& one) { return contains(verdict.findings, one); });
  tell(warnings);
  tell(verdict.findings);
  if (!options.output.empty()) write_output(options.output, release_page(study));
  print(options.json ? validate_json(study) : terminal().validation(study, options.output));
  return verdict.ok() ? Exit::done : Exit::no;
}

}  // namespace shoptwin
