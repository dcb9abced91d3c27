// For each command, a function that calls it and prints its result.
#include "tools/cli/commands.hpp"

#include "reports/text/cad.hpp"
#include "reports/text/calibration.hpp"
#include "reports/text/inspection.hpp"
#include "reports/text/json.hpp"
#include "reports/text/program.hpp"
#include "reports/text/quote_text.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/document/text_file.hpp"
#include "tools/api/commands.hpp"
#include "tools/server/serve.hpp"

namespace shoptwin::cli {
namespace {

Exit exit_for(const api::Answer& answer) { return answer.is_yes ? Exit::done : Exit::no; }

Exit end_with_findings(const api::Answer& answer, Console& console) {
  console.tell(answer.findings);
  return exit_for(answer);
}

/// Unless the results are JSON, names each file that was written. Each pair is what the file holds, and its name; a
/// pair without a name is left out.
void print_written(Console& console, std::initializer_list<std::pair<const char*, std::string>> files) {
  std::string lines;
  for (const auto& [what, name] : files) {
    if (!name.empty()) lines += fmt::format("Wrote {} to {}.\n", what, printable(name));
  }
  if (!console.flags.json && !lines.empty()) console.print("\n" + lines);
}

Exit init_command(const api::InitRequest& request, Console& console) {
  const auto [scenario, starter] = api::init(request);
  const std::string name = printable(scenario.string());
  if (!starter) {
    console.print(fmt::format(
        "Wrote {0}, a made-up shop to edit. The schema file beside it lets an editor check what you type. Try:\n"
        "  shoptwin run {0} --report report.html\n",
        name));
    return Exit::done;
  }
  std::string text = fmt::format("Wrote {}. The schema file beside it lets an editor check what you type.\n", name);
  for (const TableAccount& table : starter->document.tables()) text += "  " + table_line(table);
  text += "\nCheck these guesses before you trust a figure. Each is marked in the file:\n";
  for (const std::string& guess : starter->guesses) text += "  - " + printable(guess) + "\n";
  console.print(
      fmt::format("{0}\nThen try:\n  shoptwin inspect {1}\n  shoptwin run {1} --report report.html\n", text, name));
  console.tell(starter->obstacles);
  return starter->obstacles.empty() ? Exit::done : Exit::wrong;
}

Exit serve_command(const serve::ServeRequest& request, Console& console) {
  // This refuses a wrong --jobs now, and not in each job.
  console.execution();
  serve::serve_until_ended(request, console.flags.jobs, [&](const serve::Opening& opening) {
    console.print(fmt::format("{}\nOpen this address in a browser, for {}. Ctrl-C ends the server.\n", opening.link,
                              printable(opening.scenario)));
    if (!opening.network_link) return;
    console.print(fmt::format("From another computer: {}\n", *opening.network_link));
    console.tell({{Severity::warning,
                   {},
                   "--listen opens the page to the network without TLS (encryption), so whoever can watch the network "
                   "can read the key and the shop's data; on a network that you do not trust, use a reverse proxy"}});
  });
  return Exit::done;
}

Exit screen_command(const api::ScreenRequest& request, Console& console) {
  api::ScreenRequest whole = request;
  if (request.takes_details()) whole.details = read_bytes("/dev/stdin", limits::kExpandedBytes, {});
  console.print(api::screen(whole).json + "\n");
  return Exit::done;
}

Exit inspect_command(const api::InspectRequest& request, Console& console) {
  const api::InspectResult result = api::inspect(request, console.execution(), console);
  const Run* run = result.run ? &*result.run : nullptr;
  console.print(console.flags.json ? inspection_json(result.document.tables(), run, result.findings)
                                   : inspection_text(terminal(), result.document.tables(), run));
  console.tell(result.findings);
  return result.run ? exit_for(result) : Exit::wrong;
}

Exit features_command(const api::FeaturesRequest& request, Console& console) {
  const api::FeaturesResult result = api::features(request);
  console.print(console.flags.json ? features_json(*result.model)
                                   : features_text(terminal(), request.file, *result.model));
  print_written(console, {{"the page", request.output}});
  return Exit::done;
}

Exit part_command(const api::PartRequest& request, Console& console) {
  const api::PartResult result = api::part(request, console);
  console.print(console.flags.json ? part_json(*result.scenario, result.part)
                                   : part_text(terminal(), *result.scenario, result.part));
  print_written(console, {{"the part", request.output}});
  return end_with_findings(result, console);
}

Exit plan_command(const api::PlanRequest& request, Console& console) {
  const api::PlanResult result = api::plan(request, console.execution(), console);
  console.print(console.flags.json ? plan_json(result.run) : terminal().plans(result.run, !request.parts.empty()));
  if (result.wrote_output) print_written(console, {{"the plans", request.output}});
  return end_with_findings(result, console);
}

Exit program_command(const api::ProgramRequest& request, Console& console) {
  const auto [times, tool_change_time, warnings] = api::program(request);
  console.print(console.flags.json ? program_json(times, tool_change_time, warnings)
                                   : program_text(terminal(), times, tool_change_time));
  console.tell(warnings);
  return Exit::done;
}

Exit run_command(const api::RunRequest& request, Console& console) {
  const api::RunResult result = api::run(request, console.execution(), console);
  const Study& study = result.study;
  if (console.flags.json) {
    console.print(run_json(study));
  } else if (study.shard) {
    console.print(fmt::format("Shard {} of {} is in {}; join the shards with `shoptwin merge`.\n", study.shard->index,
                              study.shard->count, printable(result.database.string())));
  } else {
    console.print(terminal().run(study));
  }
  print_written(console, {{"the report", result.wrote_report ? request.report : ""},
                          {"the log", result.wrote_log ? request.log : ""}});
  return end_with_findings(result, console);
}

Exit end_search(const api::SearchResult& result, const std::string& output, Console& console) {
  if (result.wrote_output) print_written(console, {{"the result, as a file for --with,", output}});
  return end_with_findings(result, console);
}

Exit optimize_command(const api::OptimizeRequest& request, Console& console) {
  const api::SearchResult result = api::optimize(request, console.execution(), console, console.stop_flag());
  console.print(console.flags.json ? optimize_json(result.study) : terminal().optimization(result.study));
  return end_search(result, request.output, console);
}

Exit promise_command(const api::PromiseRequest& request, Console& console) {
  const api::SearchResult result = api::promise(request, console.execution(), console);
  console.print(console.flags.json ? run_json(result.study) : terminal().promise(result.study));
  return end_search(result, request.output, console);
}

Exit quote_command(const api::QuoteRequest& request, Console& console) {
  const api::QuoteResult result = api::quote(request, console.execution(), console);
  console.print(console.flags.json ? quote_json(result.quote) : quote_text(terminal(), result.quote));
  if (result.wrote_output)
    print_written(console, {{request.book ? "the order, as a file for --with," : "the quote", request.output}});
  return end_with_findings(result, console);
}

Exit remedy_command(const api::RemedyRequest& request, Console& console) {
  const api::SearchResult result = api::remedy(request, console.execution(), console);
  console.print(console.flags.json ? run_json(result.study) : terminal().remedy(result.study));
  return end_search(result, request.output, console);
}

Exit validate_command(const api::ValidateRequest& request, Console& console) {
  const api::ValidateResult result = api::validate(request, console.execution(), console);
  // The console has told the findings already, so that the verdict is the last line.
  console.print(console.flags.json ? validate_json(result.study) : terminal().validation(result.study, request.output));
  return exit_for(result);
}

Exit calibrate_command(const api::CalibrateRequest& request, Console& console) {
  const api::CalibrateResult result = api::calibrate(request, console.execution(), console);
  console.print(console.flags.json ? calibration_json(result.learned) : calibration_text(terminal(), result.learned));
  if (result.is_yes) print_written(console, {{"what was learned", request.output}, {"the report", request.report}});
  return end_with_findings(result, console);
}

Exit backtest_command(const api::BacktestRequest& request, Console& console) {
  const api::BacktestResult result = api::backtest(request, console.execution(), console);
  console.print(console.flags.json ? backtest_json(result.test) : backtest_text(terminal(), result.test));
  if (result.is_yes) print_written(console, {{"the report", request.report}});
  return end_with_findings(result, console);
}

Exit report_command(const api::ReportRequest& request, Console& console) {
  if (request.order && (console.flags.json || request.period || !request.output.empty()))
    throw InputError("--order is for the terminal; leave out --json, --period and -o, which are for all orders");
  const api::ReportResult result = api::report(request, console);
  const Run& run = result.study.runs[result.shown];
  if (!run.has_results()) {
    if (console.flags.json) console.print(run_json(result.study));
  } else if (result.order) {
    console.print(terminal().order(run, *result.order));
  } else if (console.flags.json) {
    console.print(run_json(result.study, &run, &*result.capacity));
  } else if (request.output.empty()) {
    console.print(terminal().capacity(result.study, run, *result.capacity));
  } else {
    console.print(fmt::format("Wrote the report on run {} to {}.\n", run.id, printable(request.output)));
  }
  return end_with_findings(result, console);
}

Exit runs_command(const api::RunsRequest& request, Console& console) {
  const std::vector<RunEntry> entries = api::runs(request).entries;
  console.print(console.flags.json ? runs_json(entries) : terminal().table(runs_sheet(entries)));
  return Exit::done;
}

Exit compare_command(const api::CompareRequest& request, Console& console) {
  const auto [first, second] = api::compare(request, console);
  console.print(console.flags.json ? compare_json(first, second) : terminal().comparison(first, second));
  return Exit::done;
}

std::string conclusion_of(const api::RerunResult& result) {
  const std::int64_t id = result.stored.id;
  if (result.matches == true) return fmt::format("The repeat matches run {} in every figure.\n", id);
  if (result.matches == false) return fmt::format("The repeat does not match run {}.\n", id);
  if (result.is_yes) return fmt::format("The plans of run {} are still valid in the changed shop.\n", id);
  if (result.again.stuck_in > 0) return fmt::format("With the plans of run {} the changed shop is stuck.\n", id);
  return fmt::format("The plans of run {} are no longer valid in the changed shop.\n", id);
}

Exit rerun_command(const api::RerunRequest& request, Console& console) {
  const api::RerunResult result = api::rerun(request, console.execution(), console);
  console.tell(result.findings);
  if (console.flags.json) {
    console.print(rerun_json(result.stored, result.again, result.matches, result.findings));
  } else {
    const bool compares = result.again.has_results() && result.stored.has_results() && result.matches != true;
    console.print((compares ? terminal().comparison(result.stored, result.again) + "\n" : "") + conclusion_of(result));
  }
  return exit_for(result);
}

Exit merge_command(const api::MergeRequest& request, Console& console) {
  const api::MergeResult result = api::merge(request, console);
  console.print(console.flags.json ? run_json(result.study) : terminal().run(result.study));
  return end_with_findings(result, console);
}

}  // namespace

std::vector<Command> all_commands(Console& console) {
  const auto command = [&console]<class Request>(Exit (*function)(const Request&, Console&)) {
    const auto request = std::make_shared<Request>();
    return Command{syntax_of(*request, console.flags),
                   [function, request, &console] { return function(*request, console); }};
  };
  return {command(init_command),     command(serve_command),    command(screen_command),    command(inspect_command),
          command(features_command), command(part_command),     command(plan_command),      command(program_command),
          command(run_command),      command(optimize_command), command(quote_command),     command(promise_command),
          command(remedy_command),   command(validate_command), command(calibrate_command), command(backtest_command),
          command(report_command),   command(runs_command),     command(compare_command),   command(rerun_command),
          command(merge_command)};
}

}  // namespace shoptwin::cli
