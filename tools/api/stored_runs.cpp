// The short commands that need only databases: `runs`, `compare` and `merge`.
#include "scenarios/experiment/overload.hpp"
#include "scenarios/experiment/shards.hpp"
#include "tools/api/steps.hpp"

namespace shoptwin::api {

RunsResult runs(const RunsRequest& request) { return {Store(request.database).list()}; }

CompareResult compare(const CompareRequest& request, Listener& listener) {
  CompareResult result = runs_to_compare(request);
  const Scenario& first = result.first.scenario();
  const Scenario& second = result.second.scenario();
  for (const Scenario* scenario : {&first, &second}) listener.warned(left_out_findings(*scenario));
  if (first.currency != second.currency && !first.currency.empty() && !second.currency.empty())
    listener.warned(
        {{Severity::warning, {}, "the runs have different currencies, so the difference in cost means nothing"}});
  return result;
}

MergeResult merge(const MergeRequest& request, Listener& listener) {
  const Store store = writable_store(request.database);
  std::vector<std::pair<std::string, Study>> shards;
  for (const std::string& file : request.shards) {
    std::error_code ignored;
    if (std::filesystem::equivalent(file, request.database, ignored)) {
      throw InputError::in_file(file, "this is both a shard and the database to merge into; name another with --db");
    }
    shards.emplace_back(file, Store(file).study(std::nullopt));
  }
  Study study = merge_shards(std::move(shards));
  store.add(study);
  listener.recorded(study);
  for (const Run& run : study.runs) listener.warned(run_warnings(run));
  const Answer answer = answer_of(study.runs);
  return {answer, std::move(study)};
}

}  // namespace shoptwin::api
