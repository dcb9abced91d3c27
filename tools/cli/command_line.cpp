#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "scenarios/document/diagnostics.hpp"
#include "scenarios/document/spelling.hpp"
#include "tools/cli/options.hpp"

namespace shoptwin {
namespace {

/// One command's flags while they are declared.
class Flags {
 public:
  Flags(CLI::App& command, Options& options) : command_(command), options_(options) {}

  template <class Value>
  Flags& option(const char* name, const char* placeholder, Value& value, const char* help) {
    last_ = command_.add_option(name, value, help)->type_name(placeholder);
    return *this;
  }
  Flags& flag(const char* name, bool& value, const char* help) {
    command_.add_flag(name, value, help);
    return *this;
  }
  Flags& required() {
    last_->required();
    return *this;
  }
  /// Each use of the flag takes one value, so that it cannot swallow the file behind it.
  Flags& repeatable() {
    last_->allow_extra_args(false);
    return *this;
  }

  /// The value that the flag has when it stands alone.
  Flags& alone(const char* value) {
    last_->expected(0, 1)->default_str(value);
    return *this;
  }
  /// It is left out of the help, and of suggestions.
  Flags& hidden() {
    command_.group("");
    return *this;
  }

  Flags& file() { return option("FILE", "", options_.file, "The scenario, in YAML").required(); }
  Flags& json() { return flag("--json", options_.json, "Print JSON for a script"); }
  Flags& database() {
    return option("--db", "PATH", options_.database, "The database of results (default: shoptwin.db)");
  }
  Flags& replications() {
    return option("--replications", "N", options_.replications, "Simulate N times (default: 30, or 1 without chance)");
  }
  Flags& period() {
    return option("--period", "NAME", options_.period, "day, week or month (default: by the span of the work)");
  }
  Flags& changes() {
    option("--with", "FILE", options_.with, "Lay this file over the scenario; repeatable").repeatable();
    option("--set", "PATH=VALUE", options_.set, "Change one value, like machines.vmc.count=3; repeatable").repeatable();
    option("--seed", "N", options_.seed, "The seed of all chance (default: the scenario's, or 1)");
    return option("--jobs", "N", options_.jobs, "Use N cores (default: all); the results are the same");
  }

 private:
  CLI::App& command_;
  Options& options_;
  CLI::Option* last_ = nullptr;
};

void declare_commands(CLI::App& app, Options& o, Command& chosen) {
  const auto add = [&](const char* name, Command command, const char* help, const char* example) {
    return Flags(*app.add_subcommand(name, help)
                      ->group("Commands")
                      ->footer(fmt::format("Example:\n  shoptwin {} {}\n", name, example))
                      ->callback([&chosen, command] { chosen = command; }),
                 o);
  };
  add("init", init_command, "Write a commented scenario to start from", "my-shop --from orders.csv routings.xlsx")
      .option("DIR", "", o.folder, "The folder to write it in (default: this one)")
      .option("--from", "FILE...", o.exports, "Write it for these exports: orders, routings, work centres");
  add("serve", serve_command, "Do the daily round in a browser", "shop.yaml")
      .option("FILE", "", o.file, "The scenario, in YAML; or a folder, in which to begin one from exports")
      .required()
      .option("--port", "N", o.port, "Listen on this port; 0 picks a free one (default: 8417)")
      .option("--listen", "ADDRESS", o.listen, "Open it to a network, without TLS, on this address of the computer")
      .alone("0.0.0.0")
      .option("--host", "NAME", o.hosts, "Also answer under this name, as behind a reverse proxy; repeatable")
      .repeatable()
      .option("--key-file", "FILE", o.key_file, "Keep the key in this file, so that bookmarks outlast a restart")
      .option("--with", "FILE", o.with, "Lay this file over the scenario; repeatable")
      .repeatable()
      .option("--jobs", "N", o.jobs, "Use N cores for each job (default: all)")
      .option("--db", "PATH", o.served_database, "The database of results (default: shoptwin.db beside the scenario)");
  add("screen", screen_command, "Print a part of a screen, for `serve`. Its output may change with any release",
      "orders --run 3")
      .hidden()
      .option("PART", "", o.screen, "What to show")
      .required()
      .option("FILE", "", o.file, "The scenario or the export that it is about")
      .option("--with", "FILE", o.with, "Lay this file over the scenario; repeatable")
      .repeatable()
      .option("--run", "ID", o.run, "The run that it is about")
      .option("--before", "ID", o.other_run, "The run to compare that with")
      .option("--order", "TEXT", o.sought, "The order, or a part of a name")
      .database();
  add("inspect", inspect_command, "Show how each table is read, without simulating", "shop.yaml --with tuesday.yaml")
      .file()
      .changes()
      .json();
  add("plan", plan_command, "Group each part's operations into setups", "shop.yaml --part housing -o plans.yaml")
      .file()
      .option("--part", "NAME", o.parts, "Plan only this part; repeatable")
      .repeatable()
      .option("--algorithm", "NAME", o.algorithm, "iwd (default), iwd-paper, ga or exact")
      .option("--time-limit", "DURATION", o.time_limit, "Search for this long, like 5s (default: a fixed effort)")
      .flag("--replan", o.replan, "Plan afresh even where the scenario gives a plan")
      .option("-o,--output", "FILE", o.output,
              "Write the plans as an overlay for --with (.yaml), or as a table (.xlsx, .csv)")
      .changes()
      .json();
  add("run", run_command, "Simulate the scenario and its variants, and record them",
      "shop.yaml --set machines.vmc.count=3 --report report.html")
      .file()
      .replications()
      .option("--report", "FILE", o.output, "Also write the report: .html, .xlsx or .csv")
      .period()
      .option("--log", "FILE", o.log, "Also write the first replication as a table of actuals: .csv")
      .option("--shard", "I/N", o.shard, "Do only share I of N, for `merge`; `auto` under Slurm or mpirun")
      .changes()
      .database()
      .json();
  add("optimize", optimize_command, "Improve the plans from their simulated results",
      "shop.yaml --objective tardiness -o best.yaml")
      .file()
      .option("--objective", "NAME", o.objective, "makespan (default), tardiness, late, flow or cost")
      .option("--time-limit", "DURATION", o.time_limit, "End after this long, like 2min")
      .option("--evaluations", "N", o.evaluations,
              "Search for as long as simulating N candidates takes (default: about ten seconds)")
      .flag("--allow-late", o.allow_late, "Let makespan, flow or cost make orders later")
      .option("--start-from", "FILE", o.start_from,
              "Begin with an earlier result, and keep its plans unless others clearly gain")
      .flag("--no-feedback", o.no_feedback, "Search without prices and aim, to see what they add")
      .flag("--no-replanning", o.no_replanning, "Search without planning parts again, to see what that adds")
      .option("-o,--output", "FILE", o.output, "Write the best as an overlay for --with")
      .replications()
      .changes()
      .database()
      .json();
  add("promise", promise_command, "Find the date that a new order can be promised for",
      "shop.yaml --part housing --quantity 40 --due 2027-03-19 -o order.yaml")
      .file()
      .option("--part", "NAME", o.part, "What is asked for")
      .required()
      .option("--quantity", "N", o.quantity, "How many pieces")
      .required()
      .option("--release", "DATE", o.release, "It cannot begin before then (default: the start)")
      .option("--due", "DATE", o.due, "Say whether this date can be met, and whom that endangers")
      .option("--name", "NAME", o.order_name, "Book it under this name (default: NEW)")
      .option("-o,--output", "FILE", o.output, "Write the order as an overlay for --with")
      .replications()
      .changes()
      .database()
      .json();
  add("remedy", remedy_command, "Find what to buy or change so that orders are on time",
      "shop.yaml --budget 20000 -o remedy.yaml")
      .file()
      .option("--budget", "MONEY", o.budget, "Spend at most this on the scenario's options")
      .option("--objective", "NAME", o.remedy_objective, "late (default) or tardiness")
      .option("-o,--output", "FILE", o.output, "Write the best as an overlay for --with")
      .replications()
      .changes()
      .database()
      .json();
  add("validate", validate_command, "Check plans and dates before release to the floor",
      "shop.yaml --with best.yaml -o release.html")
      .file()
      .option("-o,--output", "FILE", o.output,
              "Write the release pack, with dispatch lists and setup sheets: .html or .xlsx")
      .option("--days", "N", o.days, "The working days that the pack covers (default: 2)")
      .option("--machine", "NAME", o.machines, "Make the pack only for this work centre; repeatable")
      .repeatable()
      .replications()
      .changes()
      .database()
      .json();
  add("calibrate", calibrate_command, "Learn times, hours and progress from the shop's own log",
      "shop.yaml -o learned.yaml --report learned.html")
      .file()
      .option("--until", "DATE", o.until, "Learn from the rows before then (default: all)")
      .flag("--no-progress", o.no_progress, "Leave the start and the orders as they are")
      .option("-o,--output", "FILE", o.output, "Write what is learned as an overlay for --with")
      .option("--report", "FILE", o.report, "Also write the report: .html or .xlsx")
      .changes()
      .json();
  add("backtest", backtest_command, "Forecast the past from the log before it, and compare",
      "shop.yaml --cut 2027-03-01 --report backtest.html")
      .file()
      .option("--cut", "DATE", o.cut, "Learn from the rows before then, and simulate from then on")
      .required()
      .option("--days", "N", o.days, "The days to simulate (default: 30)")
      .option("--report", "FILE", o.report, "Also write the report: .html or .xlsx")
      .option("--replications", "N", o.replications, "Simulate N times (default: 200)")
      .changes()
      .json();
  add("report", report_command, "Show load against capacity, from the database alone", "--period week -o report.html")
      .option("--run", "ID", o.run, "The study that holds this run (default: the latest)")
      .option("--variant", "NAME", o.variant, "The variant to show in detail (default: the base, or the best)")
      .option("--order", "NAME", o.order_name, "Show only this order: its chance, why it is late, and its way")
      .period()
      .option("-o,--output", "FILE", o.output, "Write a page (.html), a workbook (.xlsx) or the capacity table (.csv)")
      .database()
      .json();
  add("runs", runs_command, "List the recorded runs", "--db week-2.db").database().json();
  add("compare", compare_command, "Show two recorded runs side by side, and which orders moved", "1 2")
      .option("A", "", o.run, "A run's id")
      .required()
      .option("B", "", o.other_run, "Another; differences are B less A")
      .required()
      .database()
      .json();
  add("rerun", rerun_command, "Repeat a recorded run, or try its plans on a changed shop",
      "3 --set fixtures.vise.count=1")
      .option("ID", "", o.run, "The run's id")
      .required()
      .replications()
      .changes()
      .database()
      .json();
  add("merge", merge_command, "Join the shards of a study", "shoptwin-*-of-3.db --db shoptwin.db")
      .option("DB", "", o.shards, "Each shard's database")
      .required()
      .database()
      .json();
}

/// What to say of a word that is no command or flag.
std::string unknown_word(const CLI::App& app, const std::string& word) {
  const auto given = app.get_subcommands();
  std::vector<std::string> names;
  if (given.empty()) {
    for (const CLI::App* command : app.get_subcommands({})) {
      if (!command->get_group().empty()) names.push_back(command->get_name());
    }
  } else {
    for (const CLI::Option* option : given[0]->get_options()) {
      for (const std::string& name : option->get_lnames()) names.push_back("--" + name);
    }
  }
  const std::string hint = suggestion(word.substr(0, word.find('=')), {names.begin(), names.end()});
  if (given.empty()) return fmt::format("there is no command {}; {}", in_quotes(word), hint);
  if (word.starts_with('-')) return fmt::format("`{}` has no flag {}; {}", given[0]->get_name(), in_quotes(word), hint);
  return fmt::format("{} is one word too many; put a value with spaces in quotes, and further files behind --with",
                     in_quotes(word));
}

}  // namespace

Command read_command_line(int count, const char* const* arguments, Options& options) {
  CLI::App app("Shoptwin plans the setups of machined parts, and simulates the shop that makes them.", "shoptwin");
  app.set_help_flag("-h,--help", "Show this help");
  app.set_version_flag("--version", "shoptwin " SHOPTWIN_VERSION, "Show the version");
  app.require_subcommand(0, 1)->allow_extras();
  app.get_formatter()->column_width(28);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.get_formatter()->label("REQUIRED", "");
  app.get_formatter()->label("Positionals", "Arguments");
  Command chosen = nullptr;
  declare_commands(app, options, chosen);
  app.footer(
      "To begin:\n  shoptwin init --from orders.csv routings.csv\n  shoptwin run shop.yaml --report report.html\n"
      "Or in a browser:\n  shoptwin serve .\n\n"
      "Exit codes: 0 done; 1 the answer is no; 2 the call or the input is wrong.\n`shoptwin COMMAND --help` has each "
      "command's flags.\n");
  try {
    app.parse(count, arguments);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return nullptr;
  } catch (const CLI::ParseError& error) {
    const auto given = app.get_subcommands();
    if (app.remaining_size(true) == 0) {
      throw InputError(
          fmt::format("{}; see `shoptwin {}--help`", error.what(), given.empty() ? "" : given[0]->get_name() + " "));
    }
  }
  if (const auto extra = app.remaining(true); !extra.empty()) throw InputError(unknown_word(app, extra.front()));
  if (chosen == nullptr) throw InputError("name a command.\n\n" + std::string(trimmed(app.help())));
  return chosen;
}

}  // namespace shoptwin
