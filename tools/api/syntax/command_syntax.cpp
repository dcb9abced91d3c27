// The flags of every command, with their help.
#include "tools/api/syntax/command_syntax.hpp"

#include "tools/api/syntax/builder.hpp"

namespace shoptwin::api {
namespace {

// Flags that several commands share.

void add_file(SyntaxBuilder& syntax, ScenarioInput& scenario) {
  syntax.flag("FILE", "", scenario.file, "The scenario: the YAML file that describes the shop").required();
}

void add_replications(SyntaxBuilder& syntax, Overlays& overlays) {
  syntax.flag("--replications", "N", overlays.replications,
              "Simulate N times, with new random breakdowns and times in each (default: 30; 1 if nothing is random)");
}

void add_period(SyntaxBuilder& syntax, std::optional<PeriodLength>& period) {
  syntax.flag("--period", "NAME", period,
              "Show the load by day, week or month (default: to suit the length of the work)");
}

void add_machine_choice(SyntaxBuilder& syntax, std::vector<std::string>& only, std::vector<std::string>& without) {
  syntax.flag("--only", "NAMES", only, "Use only these machines, like vmc,saw")
      .flag("--without", "NAMES", without, "Use any machines but these");
}

void add_with_demand(SyntaxBuilder& syntax, bool& with_demand) {
  syntax.flag("--with-demand", with_demand, "Count the forecast orders from `demand` too (default: only firm orders)");
}

void add_changes(SyntaxBuilder& syntax, Overlays& overlays, CommonFlags& common) {
  syntax.overlay_files(overlays.with)
      .flag("--set", "PATH=VALUE", overlays.set, "Change one value, like machines.vmc.count=3; repeatable")
      .flag("--seed", "N", overlays.seed, "The same seed gives the same random numbers (default: the scenario's, or 1)")
      .flag("--jobs", "N", common.jobs, "Use N processor cores (default: all); the results are the same")
      .may_be_empty();
}

void add_database(SyntaxBuilder& syntax, std::string& database) {
  syntax.flag("--db", "PATH", database, "The database of results (default: shoptwin.db)");
}

// The three usual endings of a command's list of flags.

Syntax ending_with_json(SyntaxBuilder& syntax, CommonFlags& common) {
  return syntax.flag("--json", common.json, "Print the results as JSON, for a script").done();
}

Syntax ending_with_database(SyntaxBuilder& syntax, std::string& database, CommonFlags& common) {
  add_database(syntax, database);
  return ending_with_json(syntax, common);
}

/// For a command that simulates, and records what it finds.
Syntax ending_with_simulation(SyntaxBuilder& syntax, Overlays& overlays, std::string& database, CommonFlags& common) {
  add_replications(syntax, overlays);
  add_changes(syntax, overlays, common);
  return ending_with_database(syntax, database, common);
}

}  // namespace

Syntax syntax_of(InitRequest& request, CommonFlags& /*common*/) {
  return SyntaxBuilder("init", "Write a first scenario, with comments, for you to edit",
                       "my-shop --from orders.csv routings.xlsx")
      .flag("DIR", "", request.folder, "The folder to write it in (default: this one)")
      .flag("--from", "FILE...", request.exports,
            "Base it on these exported tables: orders, routings, work centres, tools")
      .several()
      .done();
}

Syntax syntax_of(InspectRequest& request, CommonFlags& common) {
  SyntaxBuilder syntax("inspect", "Show how each table is read, without simulating", "shop.yaml --with tuesday.yaml");
  add_file(syntax, request.scenario);
  add_changes(syntax, request.scenario.overlays, common);
  return ending_with_json(syntax, common);
}

Syntax syntax_of(FeaturesRequest& request, CommonFlags& common) {
  SyntaxBuilder syntax("features", "List the holes, pockets and other features of a CAD model",
                       "bracket.step -o features.html");
  syntax.flag("FILE", "", request.file, "The model: a STEP file")
      .required()
      .flag("--solid", "NAME", request.solid, "Of several solids, the one with this name or number; 1 is the largest")
      .flag("-o,--output", "FILE", request.output, "Also write a page that shows where each feature is: .html");
  return ending_with_json(syntax, common);
}

Syntax syntax_of(PartRequest& request, CommonFlags& common) {
  SyntaxBuilder syntax("part", "Show the operations and clampings that a part's CAD model gives",
                       "shop.yaml --part bracket -o bracket.yaml");
  add_file(syntax, request.scenario);
  syntax.flag("--part", "NAME", request.part, "The part (default: the only one with a CAD model)")
      .flag("-o,--output", "FILE", request.output, "Write them as YAML, with a comment on where each time came from");
  add_changes(syntax, request.scenario.overlays, common);
  return ending_with_json(syntax, common);
}

Syntax syntax_of(PlanRequest& request, CommonFlags& common) {
  SyntaxBuilder syntax("plan", "Group each part's operations into setups", "shop.yaml --part housing -o plans.yaml");
  add_file(syntax, request.scenario);
  syntax.flag("--part", "NAME", request.parts, "Plan only this part; repeatable")
      .flag("--order", "NAME", request.order, "Give only the plan that this order uses")
      .flag("--algorithm", "NAME", request.algorithm, "The search method: iwd (default), iwd-paper, ga or exact")
      .flag("--time-limit", "DURATION", request.time_limit,
            "Search for this long, like 5s (default: a fixed amount of searching)")
      .flag("--replan", request.replan, "Make a new plan even where the scenario gives one")
      .flag("-o,--output", "FILE", request.output,
            "Write the plans as an overlay for --with (.yaml), as setup sheets (.html), or as a table (.xlsx, .csv)");
  add_machine_choice(syntax, request.only, request.without);
  add_changes(syntax, request.scenario.overlays, common);
  return ending_with_json(syntax, common);
}

Syntax syntax_of(ProgramRequest& request, CommonFlags& common) {
  SyntaxBuilder syntax("program", "Work out how long an NC program runs, tool by tool",
                       "op10.nc --rapid 30000 --acceleration 2000 --tool-change-time 5s");
  syntax.flag("FILE", "", request.file, "The NC program: ISO code for a mill or a lathe")
      .required()
      .flag("--rapid", "N", request.rapid, "The machine's rapid traverse in mm/min (default: 20000)")
      .flag("--acceleration", "N", request.acceleration, "The acceleration of its axes in mm/s^2 (default: no limit)")
      .flag("--tool-change-time", "DURATION", request.tool_change_time,
            "The time of each tool change, like 5s (default: 0s)")
      .flag("--allow-unknown", request.allow_unknown,
            "Leave out blocks that are not understood, with a warning, instead of refusing the program");
  return ending_with_json(syntax, common);
}

Syntax syntax_of(RunRequest& request, CommonFlags& common) {
  SyntaxBuilder syntax("run", "Simulate the scenario and its variants, and record the results",
                       "shop.yaml --set machines.vmc.count=3 --report report.html");
  add_file(syntax, request.scenario);
  syntax.flag("--report", "FILE", request.report, "Also write the report: .html, .xlsx or .csv");
  add_period(syntax, request.period);
  syntax.flag("--log", "FILE", request.log, "Also write the first simulated run as a shop's log, like `actuals`: .csv")
      .flag("--shard", "I/N", request.shard,
            "Do only part I of N of the work, to be joined by `merge`; `auto` under Slurm or mpirun");
  return ending_with_simulation(syntax, request.scenario.overlays, request.database, common);
}

Syntax syntax_of(OptimizeRequest& request, CommonFlags& common) {
  SyntaxBuilder syntax("optimize", "Search for better plans and a better order of work, by simulating them",
                       "shop.yaml --objective tardiness -o best.yaml");
  add_file(syntax, request.scenario);
  syntax
      .flag("--objective", "NAME", request.objective,
            "What to reduce: makespan (time until all is done; the default), tardiness (total time late), "
            "late (number of late orders), flow (time in the shop) or cost")
      .flag("--time-limit", "DURATION", request.time_limit, "End after this long, like 2min")
      .flag("--evaluations", "N", request.evaluations,
            "Search for as long as it takes to simulate N schedules (default: about ten seconds)")
      .may_be_empty()
      .flag("--allow-late", request.allow_late, "Accept later orders in return for less makespan, flow or cost")
      .flag("--start-from", "FILE", request.start_from,
            "Begin with an earlier result, and keep its plans unless others are clearly better")
      .flag("--no-feedback", request.no_feedback,
            "Do not steer the search by where the simulation shows bottlenecks; for comparison")
      .flag("--no-replanning", request.no_replanning, "Do not plan parts again during the search; for comparison")
      .flag("-o,--output", "FILE", request.output, "Write the best schedule as an overlay for --with");
  add_with_demand(syntax, request.with_demand);
  return ending_with_simulation(syntax, request.scenario.overlays, request.database, common);
}

Syntax syntax_of(PromiseRequest& request, CommonFlags& common) {
  SyntaxBuilder syntax("promise", "Find the date that a new order can be promised for",
                       "shop.yaml --part housing --quantity 40 --due 2027-03-19 -o order.yaml");
  add_file(syntax, request.scenario);
  syntax.flag("--part", "NAME", request.part, "The part that the customer asks for")
      .required()
      .flag("--quantity", "N", request.quantity, "How many pieces")
      .required()
      .flag("--lot-size", "N", request.lot_size,
            "Make it in lots of N pieces (default: one lot, or several where that is clearly sooner)")
      .flag("--release", "DATE", request.release,
            "The order cannot begin before this date (default: the scenario's start)")
      .flag("--due", "DATE", request.due, "Say whether this date can be met, and which other orders that puts at risk")
      .flag("--name", "NAME", request.name, "Book the order under this name (default: NEW)")
      .flag("-o,--output", "FILE", request.output, "Write the order as an overlay for --with");
  add_with_demand(syntax, request.with_demand);
  return ending_with_simulation(syntax, request.scenario.overlays, request.database, common);
}

Syntax syntax_of(QuoteRequest& request, CommonFlags& common) {
  SyntaxBuilder syntax("quote", "Work out the cheapest route, the price and the date for some quantities of a part",
                       "shop.yaml --part housing --quantity 10,100,1000 -o quote.html");
  add_file(syntax, request.scenario);
  syntax.flag("--part", "NAME", request.part, "The part that the customer asks for, or its STEP file")
      .required()
      .flag("--material", "NAME", request.material, "What the part in the STEP file is made of")
      .flag("--quantity", "N,N,...", request.quantities, "How many good pieces; each quantity gets its own price")
      .flag("--lot-size", "N", request.lot_size,
            "Make it in lots of N pieces, each with its own changeovers (default: one lot)");
  add_machine_choice(syntax, request.only, request.without);
  syntax.flag("--no-date", request.no_date, "Give only prices, which is much quicker in a busy shop")
      .flag("--release", "DATE", request.release,
            "The order cannot begin before this date (default: the scenario's start)");
  add_with_demand(syntax, request.with_demand);
  syntax.flag("--book", "N", request.book, "Book this quantity with its plan and date, in the file that -o names")
      .flag("--name", "NAME", request.name, "Book the order under this name (default: NEW)")
      .flag(
          "-o,--output", "FILE", request.output,
          "Write the quote and its working (.html, .xlsx), or with --book the order as an overlay for --with (.yaml)");
  add_replications(syntax, request.scenario.overlays);
  add_changes(syntax, request.scenario.overlays, common);
  return ending_with_json(syntax, common);
}

Syntax syntax_of(RemedyRequest& request, CommonFlags& common) {
  SyntaxBuilder syntax("remedy", "Find what to buy or change so that orders are on time",
                       "shop.yaml --budget 20000 -o remedy.yaml");
  add_file(syntax, request.scenario);
  syntax.flag("--budget", "MONEY", request.budget, "Spend at most this on the scenario's `options`")
      .flag("--objective", "NAME", request.objective,
            "What to reduce: late (number of late orders; the default), tardiness (total time late) or total-cost "
            "(prices, running costs and lateness together)")
      .flag("-o,--output", "FILE", request.output, "Write the best choice as an overlay for --with");
  return ending_with_simulation(syntax, request.scenario.overlays, request.database, common);
}

Syntax syntax_of(ValidateRequest& request, CommonFlags& common) {
  SyntaxBuilder syntax("validate", "Check plans and due dates before work is released to the shop floor",
                       "shop.yaml --with best.yaml -o release.html");
  add_file(syntax, request.scenario);
  syntax
      .flag("-o,--output", "FILE", request.output,
            "Write the release pack, with dispatch lists and setup sheets: .html or .xlsx")
      .flag("--days", "N", request.days, "The number of working days that the pack covers (default: 2)")
      .may_be_empty()
      .flag("--machine", "NAME", request.machines, "Make the pack only for this work centre; repeatable")
      .flag("--note", "TEXT", request.notes,
            "Print this warning beside the verdict on each page of the pack; repeatable");
  add_with_demand(syntax, request.with_demand);
  return ending_with_simulation(syntax, request.scenario.overlays, request.database, common);
}

Syntax syntax_of(CalibrateRequest& request, CommonFlags& common) {
  SyntaxBuilder syntax("calibrate", "Learn real times, working hours and orders' progress from the shop's log",
                       "shop.yaml -o learned.yaml --report learned.html");
  add_file(syntax, request.scenario);
  syntax.flag("--until", "DATE", request.until, "Learn only from the log's rows before this date (default: all rows)")
      .flag("--no-progress", request.no_progress, "Leave the scenario's start and its orders as they are")
      .flag("-o,--output", "FILE", request.output, "Write what is learned as an overlay for --with")
      .flag("--report", "FILE", request.report, "Also write the report: .html or .xlsx");
  add_changes(syntax, request.scenario.overlays, common);
  return ending_with_json(syntax, common);
}

Syntax syntax_of(BacktestRequest& request, CommonFlags& common) {
  SyntaxBuilder syntax("backtest", "Forecast a past period, and compare the forecast with what the log shows",
                       "shop.yaml --cut 2027-03-01 --report backtest.html");
  add_file(syntax, request.scenario);
  syntax.flag("--cut", "DATE", request.cut, "Learn from the log's rows before this date, and simulate from it on")
      .required()
      .flag("--days", "N", request.days, "The number of days to simulate (default: 30)")
      .may_be_empty()
      .flag("--report", "FILE", request.report, "Also write the report: .html or .xlsx")
      .flag("--replications", "N", request.scenario.overlays.replications,
            "Simulate N times, with new random breakdowns and times in each (default: 200)");
  add_changes(syntax, request.scenario.overlays, common);
  return ending_with_json(syntax, common);
}

Syntax syntax_of(ReportRequest& request, CommonFlags& common) {
  SyntaxBuilder syntax("report", "Show load against capacity for a recorded run", "--period week -o report.html");
  syntax.flag("--run", "ID", request.run, "Report on this run and those recorded with it (default: the latest)")
      .may_be_empty()
      .flag("--variant", "NAME", request.variant, "The variant to show in detail (default: the base, or the best)")
      .flag("--order", "NAME", request.order,
            "Show only this order: its chance of being on time, why it is late, and its way through the shop");
  add_period(syntax, request.period);
  syntax.flag("-o,--output", "FILE", request.output,
              "Write a page (.html), a workbook (.xlsx) or the capacity table (.csv)");
  return ending_with_database(syntax, request.database, common);
}

Syntax syntax_of(RunsRequest& request, CommonFlags& common) {
  SyntaxBuilder syntax("runs", "List the recorded runs", "--db week-2.db");
  return ending_with_database(syntax, request.database, common);
}

Syntax syntax_of(CompareRequest& request, CommonFlags& common) {
  SyntaxBuilder syntax("compare", "Show two recorded runs side by side, and which orders moved", "1 2");
  syntax.flag("A", "", request.first, "A run's id, as `runs` lists it")
      .required()
      .flag("B", "", request.second, "Another run's id; each difference is B minus A")
      .required();
  return ending_with_database(syntax, request.database, common);
}

Syntax syntax_of(RerunRequest& request, CommonFlags& common) {
  SyntaxBuilder syntax("rerun", "Repeat a recorded run, or try its plans on a changed shop",
                       "3 --set fixtures.vise.count=1");
  syntax.flag("ID", "", request.run, "The run's id, as `runs` lists it").required();
  return ending_with_simulation(syntax, request.overlays, request.database, common);
}

Syntax syntax_of(MergeRequest& request, CommonFlags& common) {
  SyntaxBuilder syntax("merge", "Join the parts of a study that was split with `run --shard`",
                       "shoptwin-*-of-3.db --db shoptwin.db");
  syntax.flag("DB", "", request.shards, "Each shard's database").several().required();
  return ending_with_database(syntax, request.database, common);
}

Syntax syntax_of(ScreenRequest& request, CommonFlags& /*common*/) {
  SyntaxBuilder syntax("screen", "Print a part of a screen, for `serve`. Its output may change with any release",
                       "orders --run 3");
  syntax.hidden()
      .flag("PART", "", request.part, "What to show")
      .required()
      .flag("FILE", "", request.input.file, "The scenario or the export that it is about")
      .overlay_files(request.input.overlays.with)
      .flag("--run", "ID", request.run, "The run that it is about")
      .flag("--before", "ID", request.before, "The run to compare that with")
      .flag("--order", "TEXT", request.order, "The order, or a part of a name")
      .flag("--created", "TIME", request.created, "Fail unless the run was recorded then");
  add_database(syntax, request.database);
  return syntax.done();
}

}  // namespace shoptwin::api
