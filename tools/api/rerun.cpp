#include "scenarios/experiment/rerun.hpp"

#include "scenarios/document/spelling.hpp"
#include "scenarios/experiment/money.hpp"
#include "tools/api/commands.hpp"

namespace shoptwin::api {
namespace {

std::string why_it_may_differ(const Run& stored) {
  if (stored.version == SHOPTWIN_VERSION) return "the program or the time zone rules have changed since";
  return fmt::format(
      "run {} was made by version {} of Shoptwin, and this is version {}, whose corrections can change figures; `run` "
      "gives today's figures",
      stored.id, printable(stored.version), SHOPTWIN_VERSION);
}

}  // namespace

RerunResult rerun(const RerunRequest& request, const Execution& execution, Listener& listener) {
  const Store store(request.database);
  Run stored = store.run(request.run);
  const bool is_changed = !request.overlays.empty();

  listener.work_begins();
  Problems problems;
  Study study;
  study.command = "rerun";
  Run& again = study.runs.emplace_back(shoptwin::rerun(stored, request.overlays, execution, problems));
  if (again.variant.scenario) listener.tables_read(again.scenario().document.tables());
  if (is_changed && again.has_results()) pay_alike(std::array{&stored, &again});
  // A plain repeat has nothing new to record.
  if (is_changed && again.variant.scenario) {
    store.add(study);
    listener.recorded(study);
  }
  listener.warned(problems.take());

  Findings findings = again.findings;
  std::optional<bool> matches;
  if (!is_changed) {
    const std::optional<std::string> difference = first_difference(stored, again);
    matches = !difference;
    if (difference)
      findings.emplace_back(Severity::error, Origin{}, *difference + "; " + why_it_may_differ(stored), "mismatch");
  }
  return {{findings.empty(), findings}, std::move(stored), std::move(again), matches};
}

}  // namespace shoptwin::api
