#include "reports/files/output_file.hpp"
#include "reports/pages/pages.hpp"
#include "reports/sheets/spreadsheets.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/experiment/gate.hpp"
#include "scenarios/load/forecast.hpp"
#include "tools/api/output_format.hpp"
#include "tools/api/steps.hpp"

namespace shoptwin::api {
namespace {

Format pack_format(const ValidateRequest& request) {
  return format_of(request.output, "the release pack", {Format::page, Format::workbook});
}

PackRequest pack_request_of(const ValidateRequest& request, const Shop& shop) {
  if (request.output.empty() && (request.days || !request.machines.empty()))
    throw InputError("--days and --machine are for the release pack; add -o FILE");
  if (request.output.empty() && !request.notes.empty()) throw InputError("--note is for the release pack; add -o FILE");
  std::size_t letters = 0;
  for (const std::string& note : request.notes) letters += note.size() + 1;
  if (letters > kLongestPackNotes)
    throw InputError(fmt::format("--note: the notes have more than {} letters together, the limit; shorten them",
                                 kLongestPackNotes));
  if (!request.output.empty()) pack_format(request);
  PackRequest wanted{request.days.value_or(kDefaultPackDays), {}, request.notes};
  if (wanted.days < 1 || wanted.days > limits::kLeadDays)
    throw InputError(fmt::format("--days must be from 1 to {}", limits::kLeadDays));
  std::vector<std::string_view> names;
  for (const MachineGroup& group : shop.machines) names.push_back(group.name);
  for (const std::string& name : request.machines) {
    if (!contains(names, name))
      throw InputError(fmt::format("--machine: there is no machine {}; {}", in_quotes(name), suggestion(name, names)));
    wanted.machines.emplace_back(std::ranges::find(names, name) - names.begin());
  }
  return wanted;
}

}  // namespace

ValidateResult validate(const ValidateRequest& request, const Execution& execution, Listener& listener) {
  Problems problems;
  const Document document = load_document(request.scenario, problems);
  const Variant base =
      load_base(request.with_demand ? document : without_forecast(document, problems), problems, listener);
  OutputCheck(document.files(), request.database).file(request.output);
  const PackRequest wanted = pack_request_of(request, base.scenario->shop);
  const Store store = writable_store(request.database);

  listener.work_begins();
  Study study;
  study.command = "validate";
  study.runs = {run_for_gate(base, execution, problems)};
  const Verdict& verdict = study.verdict.emplace(judge(study.runs[0]));
  store.add(study);
  listener.recorded(study);
  // A warning with a code is among the verdict's findings.
  std::vector<Diagnostic> warnings = problems.take();
  std::erase_if(warnings,
                [&](const Diagnostic& one) { return contains(verdict.findings, one) || leaves_work_out(one); });
  listener.warned(warnings);
  listener.judged(verdict);
  if (!request.output.empty()) {
    const Pack pack = pack_of(study, wanted);
    write_output(request.output, pack_format(request) == Format::workbook ? workbook_of(pack) : release_page(pack));
  }
  const Answer answer{verdict.ok(), verdict.findings};
  return {answer, std::move(study)};
}

}  // namespace shoptwin::api
