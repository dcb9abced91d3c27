#include "scenarios/optimize/optimize.hpp"

#include "reports/files/output_file.hpp"
#include "scenarios/load/forecast.hpp"
#include "tools/api/steps.hpp"

namespace shoptwin::api {

SearchResult optimize(const OptimizeRequest& request, const Execution& execution, Listener& listener,
                      const std::atomic<bool>* stop) {
  if (request.evaluations.value_or(1) < 1) throw InputError("--evaluations must be 1 or more");
  Problems problems;
  if (request.allow_late && (request.objective == ShopObjective::tardiness || request.objective == ShopObjective::late))
    problems.warning({}, "--allow-late has no effect with --objective {}; it is for makespan, flow and cost",
                     kShopObjectiveNames[static_cast<std::size_t>(request.objective)]);
  Document document = load_document(request.scenario, problems);
  // The output may replace the file that the search starts from, so that file is not among those to keep.
  const OutputCheck check(files_before_loading(document), request.database);
  if (!request.start_from.empty()) document = document.with_advice(request.start_from, problems);
  if (!request.with_demand) document = without_forecast(document, problems);
  const Variant base = load_base(document, problems, listener);
  check.overlay(request.output);
  const Store store = writable_store(request.database);

  listener.work_begins();
  const Brief brief{request.objective, request.allow_late, !request.no_feedback, !request.no_replanning};
  auto [study, overlay] =
      shoptwin::optimize(base, {brief, request.time_limit, request.evaluations, stop}, execution, problems);
  if (stop != nullptr && *stop) problems.warning({}, "the search was stopped early; this is the best so far");
  store.add(study);
  listener.recorded(study);
  listener.warned(problems.take());
  const bool writes = !request.output.empty() && study.feedback;
  if (writes)
    write_output(request.output, "# The best that `shoptwin optimize` found, for use with --with.\n" + overlay);
  const Answer answer = answer_of(study.runs);
  return {answer, std::move(study), std::move(overlay), writes};
}

}  // namespace shoptwin::api
