#include "reports/text/json.hpp"
#include "tools/shoptwin/console.hpp"

namespace shoptwin {

Exit compare_command(const Options& options) {
  const Store store(options.database);
  const Run a = store.run(options.run.value_or(0));
  const Run b = store.run(options.other_run);
  for (const Run* run : {&a, &b}) {
    if (!run->has_results())
      throw InputError(fmt::format("run {} has no results to compare; `shoptwin runs` shows those that have", run->id));
  }
  for (const Run* run : {&a, &b}) tell(left_out_findings(run->scenario()));
  print(options.json ? compare_json(a, b) : terminal().comparison(a, b));
  return Exit::done;
}

}  // namespace shoptwin
