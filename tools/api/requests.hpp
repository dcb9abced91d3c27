#pragma once

// What each command is asked. A member's default is the command's default, and an empty name of an output means that
// none is written. syntax/command_syntax.cpp has the flag for each member, and docs/commands.md explains them.

#include "planner/nc/program.hpp"
#include "planner/search/settings.hpp"
#include "scenarios/experiment/capacity.hpp"
#include "scenarios/experiment/shop_objective.hpp"
#include "scenarios/experiment/study.hpp"

namespace shoptwin::api {

inline constexpr const char* kDefaultDatabase = "shoptwin.db";

/// A scenario's main file, and what is laid over it.
struct ScenarioInput {
  std::string file{};
  Overlays overlays{};
};

struct InitRequest {
  std::string folder = ".";
  std::vector<std::filesystem::path> exports{};  ///< Without any, the scenario is a made-up shop.
};

struct InspectRequest {
  ScenarioInput scenario{};
};

struct FeaturesRequest {
  std::string file{};
  std::string solid{};  ///< Its name, or its place by size. Empty if the file has only one.
  std::string output{};
};

struct PartRequest {
  ScenarioInput scenario{};
  std::string part{};  ///< May be empty if only one part comes from a CAD model.
  std::string output{};
};

struct PlanRequest {
  ScenarioInput scenario{};
  std::vector<std::string> parts{};  ///< Empty for all.
  Algorithm algorithm = Algorithm::iwd;
  std::optional<Duration> time_limit{};
  bool replan = false;
  std::string output{};
  std::vector<std::string> only{};  ///< These two narrow the machines; see `MachineChoice`.
  std::vector<std::string> without{};
  std::optional<std::string> order{};  ///< In place of `parts`.
};

/// A speed or an acceleration of a machine's axes.
struct DriveValue {
  double value = 0;
};

/// A duration that, unlike those of other flags, may be zero.
struct DurationOrZero {
  Duration value{};
};

struct ProgramRequest {
  std::string file{};
  DriveValue rapid{nc::Drives::kDefaultRapid};
  std::optional<DriveValue> acceleration{};
  DurationOrZero tool_change_time{};
  bool allow_unknown = false;
};

/// The share of a study that one of several computers does.
struct ShardChoice {
  Shard place;
  /// All shards were started with the same words, so each adds its place to the name of the database.
  bool is_automatic = false;
};

struct RunRequest {
  ScenarioInput scenario{};
  std::string report{};
  std::optional<PeriodLength> period{};  ///< Of the report.
  std::string log{};
  std::optional<ShardChoice> shard{};
  std::string database = kDefaultDatabase;
};

struct OptimizeRequest {
  ScenarioInput scenario{};
  ShopObjective objective = ShopObjective::makespan;
  std::optional<Duration> time_limit{};
  std::optional<std::int64_t> evaluations{};
  bool allow_late = false;
  std::string start_from{};
  bool no_feedback = false;
  bool no_replanning = false;
  std::string output{};
  std::string database = kDefaultDatabase;
  bool with_demand = false;
};

// Dates are text, here and below, because only the scenario knows the time zone that they are in.

struct PromiseRequest {
  ScenarioInput scenario{};
  std::string part{};
  int quantity = 0;
  std::optional<std::string> release{};
  std::optional<std::string> due{};
  std::optional<std::string> name{};
  std::string output{};
  std::string database = kDefaultDatabase;
  std::optional<int> lot_size{};
  bool with_demand = false;
};

/// Typed like 10,100,1000.
struct Quantities {
  std::vector<int> each;
};

struct QuoteRequest {
  ScenarioInput scenario{};
  std::string part{};                     ///< Its name, or a STEP file.
  std::optional<std::string> material{};  ///< Of a STEP file.
  std::vector<Quantities> quantities{};
  std::optional<int> lot_size{};
  std::vector<std::string> only{};
  std::vector<std::string> without{};
  bool no_date = false;
  std::optional<std::string> release{};
  bool with_demand = false;
  std::optional<int> book{};
  std::optional<std::string> name{};
  std::string output{};
};

enum class RemedyObjective { late, tardiness, total_cost };
inline constexpr std::array<std::string_view, 3> kRemedyObjectiveNames{"late", "tardiness", "total-cost"};

struct RemedyRequest {
  ScenarioInput scenario{};
  std::optional<double> budget{};
  RemedyObjective objective = RemedyObjective::late;
  std::string output{};
  std::string database = kDefaultDatabase;
};

struct ValidateRequest {
  ScenarioInput scenario{};
  std::string output{};  ///< The release pack, which the next two members are about.
  std::optional<int> days{};
  std::vector<std::string> machines{};
  std::string database = kDefaultDatabase;
  bool with_demand = false;
  std::vector<std::string> notes{};  ///< For each page of the pack.
};

struct CalibrateRequest {
  ScenarioInput scenario{};
  std::optional<std::string> until{};
  bool no_progress = false;
  std::string output{};
  std::string report{};
};

struct BacktestRequest {
  static constexpr int kDefaultDays = 30;

  ScenarioInput scenario{};
  std::string cut{};
  int days = kDefaultDays;
  std::string report{};
};

struct ReportRequest {
  std::optional<std::int64_t> run{};  ///< Any run of the study. Without one, the study is the latest.
  std::optional<std::string> variant{};
  std::optional<std::string> order{};
  std::optional<PeriodLength> period{};
  std::string output{};
  std::string database = kDefaultDatabase;
};

struct RunsRequest {
  std::string database = kDefaultDatabase;
};

struct CompareRequest {
  std::int64_t first = 0;
  std::int64_t second = 0;
  std::string database = kDefaultDatabase;
};

struct RerunRequest {
  std::int64_t run = 0;
  Overlays overlays{};
  std::string database = kDefaultDatabase;
};

struct MergeRequest {
  std::vector<std::string> shards{};  ///< Each one's database.
  std::string database = kDefaultDatabase;
};

/// What the page of `serve` can ask about. The first three are about files, and the others about stored runs.
enum class ScreenPart {
  shop,
  exported_file,
  first_exports,
  runs,
  comparison,
  verdict,
  forecast,
  orders,
  order,
  schedule,
  variants,
  decision,
  optimization
};
inline constexpr std::array<std::string_view, 13> kScreenPartNames{
    "shop",   "export", "first-exports", "runs",     "comparison", "verdict",     "forecast",
    "orders", "order",  "schedule",      "variants", "decision",   "optimization"};

struct ScreenRequest {
  ScreenPart part = ScreenPart::shop;
  ScenarioInput input{};  ///< The scenario, or the exported file.
  std::optional<std::int64_t> run{};
  std::int64_t before = 0;  ///< The run to compare `run` with.
  std::string order{};      ///< An order's name, or for the list of orders a text to look for.
  std::string created{};    ///< When the run was recorded, if that is known. A new database gives its ids out again.
  std::string database = kDefaultDatabase;
  /// For `shop`, what `changes::shop_answer` takes; for `first_exports`, a list of files. It is JSON, and has no flag,
  /// because it may be long: the command reads it from its standard input.
  std::string details{};

  bool takes_details() const { return part == ScreenPart::shop || part == ScreenPart::first_exports; }
};

}  // namespace shoptwin::api
