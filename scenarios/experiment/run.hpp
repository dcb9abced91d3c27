#pragma once

#include "scenarios/experiment/plans.hpp"
#include "scenarios/load/variants.hpp"
#include "sim/model/outcome.hpp"

namespace shoptwin {

/// What some replications of one variant gave. Sums are whole milliseconds, so the order of adding cannot show.
struct Results {
  std::map<int, Outcome> outcomes;              ///< By replication, from 1.
  Table<OrderId, TimeAccount> accounts;         ///< Summed over the replications.
  Table<GroupId, std::vector<DayTime>> by_day;  ///< Summed over the replications.
  std::vector<Stretch> timeline;                ///< Of replication 1, folded.
  bool timeline_cut = false;
  std::vector<IdleAlternate> idle_alternates{};  ///< Of replication 1.
  std::vector<ChargedLot> charged_lots{};        ///< Of replication 1.
  std::vector<Stretch> station_timeline{};       ///< Of replication 1, folded.
  std::vector<ToolMove> tool_moves{};            ///< Of replication 1.

  /// Each order's own cost by line, in millionths and summed over the replications. It is empty if the shop has no
  /// rates.
  Table<OrderId, CostLines> order_costs{};

  void add(Results more);
  int replications() const { return count_of(outcomes); }
};

/// One variant with its plans and results. If it has no valid plan or is stuck, `findings` say so and it has no
/// results.
struct Run {
  std::int64_t id = 0;  ///< In the database; 0 until it is stored.
  Variant variant;
  Plans plans;
  Results results;
  Findings findings;
  std::string version;  ///< Of the program that stored it.
  /// For the orders of assemblies, what `completion_alone` has given so far. A long chain would be simulated over and
  /// over.
  mutable std::map<OrderId, Instant> done_alone;
  int stuck_in = 0;      ///< The first replication that was stuck.
  Instant paid_until{};  ///< Wages and daily costs run from the start until then.

  const Scenario& scenario() const { return *variant.scenario; }
  const Shop& shop() const { return variant.scenario->shop; }
  bool has_results() const { return !results.outcomes.empty(); }
};

}  // namespace shoptwin
