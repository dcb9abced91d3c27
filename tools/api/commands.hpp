#pragma once

// Each command as a function from a request to a result. A function reads and writes the files and the database that
// its request names. It prints nothing, handles no signal, and never ends the process.
//
// A wrong request or input throws an InputError, before any long work wherever that can be known. If the input is sound
// and the answer is no, the result says so. A process has one SimGrid engine, so only one thread may simulate at a
// time.

#include <atomic>

#include "reports/store/store.hpp"
#include "scenarios/calibrate/calibration.hpp"
#include "scenarios/experiment/execution.hpp"
#include "scenarios/load/starter/starter.hpp"
#include "scenarios/quote/quote.hpp"
#include "tools/api/listener.hpp"
#include "tools/api/requests.hpp"

namespace shoptwin::api {

/// What all results have whose answer can be no.
struct Answer {
  bool is_yes = true;
  Findings findings;  ///< Why it is no, and any warnings that belong to the answer.
};

struct InitResult {
  std::filesystem::path scenario;
  std::optional<Starter> starter;  ///< What was guessed, if the scenario was written for exports.
};
InitResult init(const InitRequest& request);

/// Its findings include all warnings. Errors in the scenario's values are findings too, and are not thrown, because the
/// way the columns were read is often what explains them.
struct InspectResult : Answer {
  Document document;       ///< It says how each table was read.
  std::optional<Run> run;  ///< Planned, but not simulated. There is none if the scenario has errors.
};
InspectResult inspect(const InspectRequest& request, const Execution& execution, Listener& listener);

struct FeaturesResult {
  std::shared_ptr<const geometry::Model> model;
};
FeaturesResult features(const FeaturesRequest& request);

struct PartResult : Answer {
  std::shared_ptr<const Scenario> scenario;
  PartId part;
  std::string yaml;  ///< The part's expansion, with comments.
};
PartResult part(const PartRequest& request, Listener& listener);

struct PlanResult : Answer {
  Run run;  ///< Planned, but not simulated.
  bool wrote_output = false;
};
PlanResult plan(const PlanRequest& request, const Execution& execution, Listener& listener);

struct ProgramResult {
  nc::ProgramTimes times;  ///< On the one machine that the request describes.
  Duration tool_change_time{};
  std::vector<Diagnostic> warnings;
};
ProgramResult program(const ProgramRequest& request);

struct RunResult : Answer {
  Study study;
  std::filesystem::path database;  ///< Where it is recorded. An automatic shard has a database of its own.
  bool wrote_report = false;
  bool wrote_log = false;
};
RunResult run(const RunRequest& request, const Execution& execution, Listener& listener);

/// A recorded study, with an overlay that acts on what it found.
struct SearchResult : Answer {
  Study study;
  std::string overlay;  ///< As YAML. It is empty if nothing was found.
  bool wrote_output = false;
};
/// Setting `stop` ends the search with the best so far. It must lie in memory that forked workers share.
SearchResult optimize(const OptimizeRequest& request, const Execution& execution, Listener& listener,
                      const std::atomic<bool>* stop = nullptr);
SearchResult promise(const PromiseRequest& request, const Execution& execution, Listener& listener);
SearchResult remedy(const RemedyRequest& request, const Execution& execution, Listener& listener);

/// The answer is no if there is no price, if the shop cannot be simulated for the dates, or if the order that was to be
/// booked has no date.
struct QuoteResult : Answer {
  Quote quote;
  bool wrote_output = false;
};
QuoteResult quote(const QuoteRequest& request, const Execution& execution, Listener& listener);

struct ValidateResult : Answer {
  Study study;  ///< It has the verdict.
};
ValidateResult validate(const ValidateRequest& request, const Execution& execution, Listener& listener);

// These two write their files only if the answer is yes.
struct CalibrateResult : Answer {
  calibration::Calibration learned;
};
CalibrateResult calibrate(const CalibrateRequest& request, const Execution& execution, Listener& listener);

struct BacktestResult : Answer {
  calibration::Backtest test;
};
BacktestResult backtest(const BacktestRequest& request, const Execution& execution, Listener& listener);

/// If the run has no results, there is neither an order nor a capacity table, and no file is written.
struct ReportResult : Answer {
  Study study;
  std::size_t shown = 0;             ///< The place among the study's runs of the one that the report is on.
  std::optional<OrderId> order;      ///< If one was asked for.
  std::optional<Capacity> capacity;  ///< If no order was asked for.
};
ReportResult report(const ReportRequest& request, Listener& listener);

struct RunsResult {
  std::vector<RunEntry> entries;
};
RunsResult runs(const RunsRequest& request);

struct CompareResult {
  Run first;
  Run second;
};
CompareResult compare(const CompareRequest& request, Listener& listener);

struct RerunResult : Answer {
  Run stored;
  Run again;
  std::optional<bool> matches;  ///< Whether every figure is the same. Not asked if the shop was changed.
};
RerunResult rerun(const RerunRequest& request, const Execution& execution, Listener& listener);

struct MergeResult : Answer {
  Study study;
};
MergeResult merge(const MergeRequest& request, Listener& listener);

/// For the page of `serve` alone. Its form may change with any release.
struct ScreenResult {
  std::string json;
};
ScreenResult screen(const ScreenRequest& request);

}  // namespace shoptwin::api
