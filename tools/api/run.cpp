#include <algorithm>

#include "reports/files/output_file.hpp"
#include "reports/sheets/spreadsheets.hpp"
#include "scenarios/experiment/replications.hpp"
#include "scenarios/import/export_doubts.hpp"
#include "tools/api/output_format.hpp"
#include "tools/api/report_file.hpp"
#include "tools/api/report_remedy.hpp"
#include "tools/api/steps.hpp"

namespace shoptwin::api {
namespace {

void refuse_contradictions(const RunRequest& request) {
  if (!request.report.empty() && request.shard)
    throw InputError("a shard is only part of a study; leave out --report, and use `report` after `merge`");
  if (request.period && request.report.empty()) throw InputError("--period is for the report; add --report FILE");
  if (!request.log.empty() && request.shard)
    throw InputError("a shard is only part of a study; leave out --log or --shard");
}

/// An automatic shard makes shoptwin.db into a name like shoptwin-2-of-3.db.
std::filesystem::path database_of(const RunRequest& request) {
  std::filesystem::path named = request.database;
  if (!request.shard || !request.shard->is_automatic) return named;
  const Shard place = request.shard->place;
  return named.parent_path() /
         fmt::format("{}-{}-of-{}{}", named.stem().string(), place.index, place.count, named.extension().string());
}

/// An export that is saved over yesterday's leaves no file to compare with, but yesterday's run is in the database.
void warn_of_lost_orders(const Scenario& scenario, const Store& store, Problems& problems) {
  const std::vector<TableAccount>& tables = scenario.document.tables();
  const auto table = std::ranges::find(tables, TableKind::orders, &TableAccount::kind);
  if (table == tables.end() || table->is_confirmed) return;
  const auto now = static_cast<std::size_t>(std::ranges::count(scenario.shop.orders, false, &Order::is_forecast));
  const std::size_t before = store.orders_in_last_run(scenario.name).value_or(0);
  if (!is_much_shorter(now, before)) return;
  problems.add({Severity::warning,
                {table->source},
                fmt::format("many orders are gone: there are {}, and the last run of this scenario had {}; check that "
                            "the export is whole",
                            now, before),
                kDoubtfulExport});
}

}  // namespace

RunResult run(const RunRequest& request, const Execution& execution, Listener& listener) {
  refuse_contradictions(request);
  const bool reports = !request.report.empty();
  const bool logs = !request.log.empty();
  if (logs) format_of(request.log, "a log", {Format::csv});
  Problems problems;
  const Document document = load_document(request.scenario, problems);
  const std::vector<Variant> variants = read_variants(document, problems);
  for (const Variant& variant : variants) listener.tables_read(variant.scenario->document.tables());
  const OutputCheck check(document.files(), request.database);
  check.file(request.report);
  check.second_file(request.log, request.report);
  if (reports) check_report_name(request.report);
  const std::filesystem::path database = database_of(request);
  const Store store = writable_store(database);
  warn_of_lost_orders(*variants.front().scenario, store, problems);

  listener.work_begins();
  Study study;
  study.command = "run";
  if (request.shard) study.shard = request.shard->place;
  study.runs = run_variants(variants, execution, problems, study.shard.value_or(Shard()));
  if (reports || variants.size() == 1) add_quick_remedy(study, document, execution, problems);
  store.add(study);
  listener.recorded(study);
  const bool writes_report = reports && main_run(study).has_results();
  if (reports && !writes_report) problems.warning({}, "there are no results, so no report is written");
  const bool writes_log = logs && main_run(study).has_results();
  if (logs && !writes_log) problems.warning({}, "there are no results, so no log is written");
  listener.warned(problems.take());
  if (writes_log) write_output(request.log, log_csv(main_run(study)));
  if (writes_report) {
    add_stored_remedy(study, store);
    write_report(request.report, study, main_run(study), capacity_for_report(main_run(study), request.period, true));
  }
  const Answer answer = answer_of(study.runs);
  return {answer, std::move(study), database, writes_report, writes_log};
}

}  // namespace shoptwin::api
