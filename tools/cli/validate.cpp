#include "reports/files/output_file.hpp"
#include "reports/pages/pages.hpp"
#include "reports/sheets/spreadsheets.hpp"
#include "reports/text/json.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/experiment/gate.hpp"
#include "scenarios/experiment/replications.hpp"
#include "tools/cli/console.hpp"
#include "tools/cli/events.hpp"
#include "tools/cli/inputs.hpp"
#include "tools/cli/output_format.hpp"

namespace shoptwin {

namespace {

Format pack_format(const Options& options) {
  return format_of(options.output, "the release pack", {Format::page, Format::workbook});
}

PackRequest pack_request_of(const Options& options, const Shop& shop) {
  if (options.output.empty() && (options.days || !options.machines.empty()))
    throw InputError("--days and --machine are for the release pack; add -o FILE");
  if (!options.output.empty()) pack_format(options);
  PackRequest request{options.days.value_or(kDefaultPackDays), {}};
  if (request.days < 1 || request.days > limits::kLeadDays)
    throw InputError(fmt::format("--days must be from 1 to {}", limits::kLeadDays));
  std::vector<std::string_view> names;
  for (const MachineGroup& group : shop.machines) names.push_back(group.name);
  for (const std::string& name : options.machines) {
    if (!contains(names, name))
      throw InputError(fmt::format("--machine: there is no machine {}; {}", in_quotes(name), suggestion(name, names)));
    request.machines.emplace_back(std::ranges::find(names, name) - names.begin());
  }
  return request;
}

}  // namespace

Exit validate_command(const Options& options) {
  Problems problems;
  const Document document = load_document(options, problems);
  const Variant base = read_base(document, problems);
  tell_tables({&base, 1});
  check_output_of(options, document.files());
  const PackRequest request = pack_request_of(options, base.scenario->shop);
  const Store store(options.database);
  store.check_writable();

  Study study;
  study.command = "validate";
  study.runs = {run_for_gate(base, execution_for(options), problems)};
  const Verdict& verdict = study.verdict.emplace(judge(study.runs[0]));
  store.add(study);
  announce_recorded(study);
  // A warning with a code is among the verdict's findings.
  std::vector<Diagnostic> warnings = problems.take();
  std::erase_if(warnings, [&](const Diagnostic& one) { return contains(verdict.findings, one); });
  tell(warnings);
  Findings in_lines = verdict.findings;
  std::map<std::string, bool> is_tabled;
  for (const Diagnostic& one : in_lines) {
    if (!is_tabled.contains(one.code)) is_tabled[one.code] = !options.json && Terminal::is_tabled(verdict, one.code);
  }
  std::erase_if(in_lines, [&](const Diagnostic& one) { return is_tabled[one.code]; });
  tell(in_lines);
  if (!options.output.empty()) {
    const Pack pack = pack_of(study, request);
    write_output(options.output, pack_format(options) == Format::workbook ? workbook_of(pack) : release_page(pack));
  }
  print(options.json ? validate_json(study) : terminal().validation(study, options.output));
  return verdict.ok() ? Exit::done : Exit::no;
}

}  // namespace shoptwin
