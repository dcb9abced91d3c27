#include "reports/text/json.hpp"
#include "scenarios/study/money.hpp"
#include "tools/shoptwin/console.hpp"

namespace shoptwin {

Exit compare_command(const Options& options) {
  const Store store(options.database);
  Run a = store.run(options.run.value_or(0));
  Run b = store.run(options.other_run);
  for (const Run* run : {&a, &b}) {
    if (!run->has_results())
      throw InputError(fmt::format("run {} has no results to compare; `shoptwin runs` shows those that have", run->id));
  }
  for (const Run* run : {&a, &b}) tell(left_out_findings(run->scenario()));
  // Or the run that ends sooner would seem to save wages.
  pay_alike(std::array{&a, &b});
  if (a.scenario().currency != b.scenario().currency && !a.scenario().currency.empty() &&
      !b.scenario().currency.empty())
    tell({{Severity::warning, {}, "the runs have different currencies, so the difference in cost means nothing"}});
  print(options.json ? compare_json(a, b) : terminal().comparison(a, b));
  return Exit::done;
}

}  // namespace shoptwin
