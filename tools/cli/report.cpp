#include <algorithm>

#include "reports/sheets/one_order.hpp"
#include "reports/text/json.hpp"
#include "scenarios/document/spelling.hpp"
#include "tools/cli/console.hpp"
#include "tools/cli/inputs.hpp"
#include "tools/cli/report_file.hpp"

namespace shoptwin {
namespace {

const Run& run_named(const Study& study, const std::string& name) {
  std::vector<std::string_view> names;
  for (const Run& run : study.runs) names.push_back(run.variant.name);
  const auto found = std::ranges::find(names, name);
  if (found == names.end())
    throw InputError(fmt::format("--variant: the study has no {}; {}", in_quotes(name), suggestion(name, names)));
  return study.runs[found - names.begin()];
}

}  // namespace

Exit report_command(const Options& options) {
  const std::optional<PeriodLength> period = period_of(options);
  if (options.order_name && (options.json || period || !options.output.empty()))
    throw InputError("--order is for the terminal; leave out --json, --period and -o, which are for all orders");
  check_output_of(options, {});
  if (!options.output.empty()) check_report_name(options.output);
  const Study study = Store(options.database).study(options.run);
  const Run& run = options.variant ? run_named(study, *options.variant) : main_run(study);
  if (!run.has_results()) {
    if (run.findings.empty())
      throw InputError(fmt::format("nothing was simulated in run {}; name another with --run", run.id));
    if (options.json) print(run_json(study));
    return tell_findings(study);
  }
  if (study.shard)
    tell({{Severity::warning, {}, "this is only one shard of a study; join the shards with `shoptwin merge`"}});
  if (options.order_name) {
    print(terminal().order(run, order_named(run, *options.order_name)));
    return Exit::done;
  }
  if (!options.output.empty()) write_report(options.output, study, run, period);
  const Capacity capacity = capacity_of(run, period);
  if (options.json) {
    print(run_json(study, &run, &capacity));
  } else {
    print(options.output.empty()
              ? terminal().capacity(study, run, capacity)
              : fmt::format("Wrote the report on run {} to {}.\n", run.id, printable(options.output)));
  }
  return Exit::done;
}

}  // namespace shoptwin
