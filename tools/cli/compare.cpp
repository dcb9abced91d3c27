#include "reports/text/json.hpp"
#include "tools/cli/console.hpp"
#include "tools/cli/inputs.hpp"

namespace shoptwin {

Exit compare_command(const Options& options) {
  const auto [a, b] = runs_to_compare(Store(options.database), options.run.value_or(0), options.other_run);
  for (const Run* run : {&a, &b}) tell(left_out_findings(run->scenario()));
  if (a.scenario().currency != b.scenario().currency && !a.scenario().currency.empty() &&
      !b.scenario().currency.empty())
    tell({{Severity::warning, {}, "the runs have different currencies, so the difference in cost means nothing"}});
  print(options.json ? compare_json(a, b) : terminal().comparison(a, b));
  return Exit::done;
}

}  // namespace shoptwin
