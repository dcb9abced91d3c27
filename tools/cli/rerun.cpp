#include "scenarios/experiment/rerun.hpp"

#include "reports/text/json.hpp"
#include "scenarios/experiment/money.hpp"
#include "tools/cli/console.hpp"
#include "tools/cli/inputs.hpp"

namespace shoptwin {
namespace {

std::string why_it_may_differ(const Run& stored) {
  if (stored.version == SHOPTWIN_VERSION) return "the program or the time zone rules have changed since";
  return fmt::format(
      "run {} was made by version {} of Shoptwin, and this is version {}, whose corrections can change figures; `run` "
      "gives today's",
      stored.id, printable(stored.version), SHOPTWIN_VERSION);
}

}  // namespace

Exit rerun_command(const Options& options) {
  const Store store(options.database);
  Run stored = store.run(options.run.value_or(0));
  const Overlays overlays = overlays_of(options);
  Problems problems;
  Study study;
  study.command = "rerun";
  Run& again = study.runs.emplace_back(rerun(stored, overlays, execution_for(options), problems));
  if (again.variant.scenario) tell_tables({&again.variant, 1});
  if (again.has_results() && !overlays.empty()) pay_alike(std::array{&stored, &again});
  // A plain repeat has nothing new to record.
  if (!overlays.empty() && again.variant.scenario) store.add(study);
  tell(problems.take());

  Findings findings = again.findings;
  std::optional<bool> matches;
  std::string conclusion;
  if (overlays.empty()) {
    const std::optional<std::string> difference = first_difference(stored, again);
    matches = !difference;
    conclusion = difference ? "The repeat does not match run {}.\n" : "The repeat matches run {} in every figure.\n";
    if (difference) {
      findings.emplace_back(Severity::error, Origin{}, *difference + "; " + why_it_may_differ(stored), "mismatch");
    }
  } else if (!findings.empty()) {
    conclusion = again.stuck_in > 0 ? "With the plans of run {} the changed shop is stuck.\n"
                                    : "The plans of run {} are no longer valid in the changed shop.\n";
  } else {
    conclusion = "The plans of run {} are still valid in the changed shop.\n";
  }
  tell(findings);
  if (options.json) {
    print(rerun_json(stored, again, matches, findings));
  } else {
    const bool compares = again.has_results() && stored.has_results() && matches != true;
    print((compares ? terminal().comparison(stored, again) + "\n" : "") +
          fmt::format(fmt::runtime(conclusion), stored.id));
  }
  return findings.empty() ? Exit::done : Exit::no;
}

}  // namespace shoptwin
