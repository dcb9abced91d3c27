#include "reports/files/output_file.hpp"
#include "reports/sheets/spreadsheets.hpp"
#include "reports/text/json.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/experiment/replications.hpp"
#include "tools/cli/console.hpp"
#include "tools/cli/events.hpp"
#include "tools/cli/inputs.hpp"
#include "tools/cli/output_format.hpp"
#include "tools/cli/report_file.hpp"
#include "tools/cli/shard_option.hpp"

namespace shoptwin {

Exit run_command(const Options& options) {
  Study study;
  study.command = "run";
  if (options.shard) study.shard = shard_of(*options.shard);
  const std::filesystem::path database = options.shard.value_or("").starts_with("auto")
                                             ? shard_database(options.database, study.shard.value_or(Shard()))
                                             : std::filesystem::path(options.database);
  const std::optional<PeriodLength> period = period_of(options);
  const bool reports = !options.output.empty();
  if (reports && study.shard)
    throw InputError("a shard is only part of a study; leave out --report, and use `report` after `merge`");
  if (period && !reports) throw InputError("--period is for the report; add --report FILE");
  const bool logs = !options.log.empty();
  if (logs && study.shard) throw InputError("a shard is only part of a study; leave out --log or --shard");
  if (logs) format_of(options.log, "a log", {Format::csv});

  Problems problems;
  const Document document = load_document(options, problems);
  const std::vector<Variant> variants = read_variants(document, pinned_settings(options), problems);
  tell_tables(variants);
  check_output_of(options, document.files());
  check_second_output(options, options.log, document.files());
  if (reports) check_report_name(options.output);
  const Store store(database);
  store.check_writable();

  study.runs = run_variants(variants, execution_for(options), problems, study.shard.value_or(Shard()));
  store.add(study);
  announce_recorded(study);
  const bool reported = reports && main_run(study).has_results();
  if (reports && !reported) problems.warning({}, "there are no results, so no report is written");
  const bool logged = logs && main_run(study).has_results();
  if (logs && !logged) problems.warning({}, "there are no results, so no log is written");
  tell(problems.take());
  if (logged) write_output(options.log, log_csv(main_run(study)));
  if (reported) write_report(options.output, study, main_run(study), period);
  if (options.json) {
    print(run_json(study));
  } else if (study.shard) {
    print(fmt::format("Shard {} of {} is in {}; join the shards with `shoptwin merge`.\n", study.shard->index,
                      study.shard->count, printable(database.string())));
  } else {
    print(terminal().run(study));
  }
  if (reported) tell_written(options, "the report");
  if (logged && !options.json)
    print(fmt::format("{}Wrote the log to {}.\n", reported ? "" : "\n", printable(options.log)));
  return tell_findings(study);
}

}  // namespace shoptwin
