#include <algorithm>

#include "reports/sheets/one_order.hpp"
#include "tools/api/report_file.hpp"
#include "tools/api/report_remedy.hpp"
#include "tools/api/steps.hpp"

namespace shoptwin::api {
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

ReportResult report(const ReportRequest& request, Listener& listener) {
  OutputCheck({}, request.database).file(request.output);
  if (!request.output.empty()) check_report_name(request.output);
  const Store store(request.database);
  Study study = store.study(request.run);
  const Run& run = request.variant ? run_named(study, *request.variant) : main_run(study);
  const auto shown = static_cast<std::size_t>(&run - study.runs.data());
  if (!run.has_results()) {
    if (run.findings.empty())
      throw InputError(fmt::format("nothing was simulated in run {}; name another with --run", run.id));
    const Answer answer = answer_of(study.runs);
    return {answer, std::move(study), shown, std::nullopt, std::nullopt};
  }
  if (study.shard) {
    listener.warned(
        {{Severity::warning, {}, "this is only one shard of a study; join the shards with `shoptwin merge`"}});
  }
  const std::optional<OrderId> order = request.order ? std::optional(order_named(run, *request.order)) : std::nullopt;
  const bool writes = !request.output.empty();
  std::optional<Capacity> capacity;
  if (writes || !order) {
    add_stored_remedy(study, store);
    capacity = capacity_for_report(run, request.period, writes);
    if (writes) write_report(request.output, study, run, *capacity);
  }
  if (order) capacity.reset();
  return {{}, std::move(study), shown, order, std::move(capacity)};
}

}  // namespace shoptwin::api
