#pragma once

#include <map>
#include <set>

#include "planner/model/objective.hpp"
#include "planner/search/settings.hpp"
#include "scenarios/document/demand_period.hpp"
#include "scenarios/load/document.hpp"
#include "sim/model/schedule.hpp"

namespace shoptwin {

/// A plan that the user or `advice` has fixed, completed but not yet checked against the plan rules.
struct GivenPlan {
  Plan plan;
  const Node* node = nullptr;
  bool is_advised = false;  ///< It comes from `advice`, so `optimize` may change it.
  /// The setups that are not written: steps under `first` or `last` that were filled in. They rise.
  std::vector<int> implied{};

  /// Where a setup, or a cut in it, is written; -1 stands for the whole.
  Origin origin(int setup, int cut) const;
};

struct ReleaseChecks {
  double on_time = 0.95;
  std::optional<double> max_utilization;
  std::optional<Duration> max_makespan;
  /// The orders that may be late, each with the latest completion that is accepted; kNever accepts any.
  std::map<OrderId, Instant> accepted_late;
};

/// How a quote gets from cost to price. Shares are from 0, where 1 is 100%.
struct Quoting {
  double margin = 0;  ///< Of the price. It is below 1.
  double material_markup = 0;
  double outside_markup = 0;
  double minimum_price = 0;  ///< For a whole order.
};

/// An order that a table lists, but that is not simulated because its part has no routing.
struct LeftOut {
  std::string order;
  std::string part;
  Origin origin;
};

/// What `demand` comes to for one part in one period that is not over at the start.
struct ForecastTotal {
  PartId part;
  DemandPeriod period;
  int pieces = 0;         ///< Scaled and rounded.
  std::int64_t firm = 0;  ///< The pieces of the firm orders that come off. They may be more.
  int orders = 0;         ///< That the rest becomes.

  int rest() const { return static_cast<int>(std::max<std::int64_t>(0, pieces - firm)); }
};

/// What is kept of a CAD part's model in its expansion.
struct CadRecord {
  std::string file;
  std::string material;
  std::string stock;  ///< Like "block of 104 x 64 x 28 mm".
  double stock_kg = 0;
  std::optional<double> stock_cost;
  std::vector<std::string> missing_tools;
  std::vector<std::string> unmachined;  ///< The features that have no operation, and are not accepted so.
  Findings findings;                    ///< All are warnings.
  std::string too_large;                ///< If it fits no machine, why.
};

/// One variant of a scenario, read and checked, with every name resolved.
struct Scenario {
  Document document;
  std::string name;
  std::string currency;
  Shop shop;

  std::vector<LeftOut> left_out;
  /// By part and then by time. The orders that they become follow all firm orders in the shop, by due date.
  std::vector<ForecastTotal> forecast;
  std::map<PartId, CadRecord> cad_records;
  Table<ToolId, std::string> tool_sizes;  ///< Like "end mill, 12 mm, reach 60"; empty where nothing is known.

  Table<PartId, std::optional<GivenPlan>> plans;
  std::map<OrderId, GivenPlan> order_plans;
  Objective objective = Objective::setups;
  ChangeCosts costs;
  DropSettings drops;

  Dispatching dispatching;
  bool lists_are_advised = false;  ///< Its sequence and preference come from `advice`.
  bool has_chance = false;
  int replications = 1;
  std::uint64_t seed = 1;
  ReleaseChecks checks;
  Quoting quoting;

  Table<GroupId, Origin> machine_origins;
  Table<PartId, Origin> part_origins;
  Table<OrderId, Origin> order_origins;
  /// For each part, its operations that have no time of any kind.
  Table<PartId, std::vector<std::pair<OperationId, Origin>>> untimed;
  Table<PartId, double> lot_sizes;

  Goal goal(PartId part) const { return {objective, costs, lot_sizes[part], {}}; }
  /// Where a key is written, or failing that the nearest map above it.
  Origin origin_of(std::initializer_list<std::string_view> path) const;
  /// Whether an order or a stream of arrivals asks for each part.
  Table<PartId, char> wanted_parts() const;
};

/// Throws an InputError with every error of the document, and those already among `problems`.
Scenario read_scenario(const Document& document, Problems& problems);

/// The warning `left-out`, if any order is. It names so many of them.
Findings left_out_findings(const Scenario& scenario, std::size_t most = 1000);

/// The warnings on those of these parts that come from CAD models. Those that mean that a figure leaves work out are
/// `unmachined` and `outdated-correction`.
Findings cad_findings(const Scenario& scenario, const std::vector<PartId>& parts);
bool leaves_work_out(const Diagnostic& finding);

/// Notes what keeps a well-formed scenario from being simulated: missing times, or a size past the limits.
void check_for_simulation(const Scenario& scenario, Problems& problems);
/// Notes the part's operations that have no time.
void check_times(const Scenario& scenario, PartId part, Problems& problems);

}  // namespace shoptwin
