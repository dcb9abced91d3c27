#pragma once

#include "scenarios/experiment/run.hpp"

namespace shoptwin {

/// The work that the firm orders still have for one machine group, as mean times.
struct OpenWork {
  GroupId machine;
  int orders = 0;
  double changeover_s = 0;
  double work_s = 0;
};

/// For each group, in file order. The run has its plans, and need have no results.
std::vector<OpenWork> open_work(const Run& run);

/// One routing that came from a table, to be held against the ERP system. Times are means, on the planned machines.
struct RoutingTotal {
  PartId part;
  const TableAccount* table = nullptr;
  std::size_t rows = 0;
  int steps = 0;
  int steps_without_time = 0;
  Duration setup{};
  Duration per_piece{};
  Duration per_lot_or_load{};
  int orders = 0;
  std::int64_t pieces = 0;  ///< That those orders have yet to finish.
};

/// In the order of the parts.
std::vector<RoutingTotal> routing_totals(const Scenario& scenario);

/// The forecast of all parts for one period, to be held against the sheet's own totals.
struct PeriodTotal {
  DemandPeriod period;
  int parts = 0;
  std::int64_t pieces = 0;  ///< Scaled and rounded.
  std::int64_t firm = 0;    ///< Those of them that firm orders cover.
  int orders = 0;           ///< That the rest becomes.
};

/// In the order of time, without the periods that are over at the start.
std::vector<PeriodTotal> period_totals(const Scenario& scenario);

/// What became of one table's rows.
struct RowTotal {
  const TableAccount* table = nullptr;
  std::size_t rows = 0;                          ///< All that are below its header.
  std::map<std::string, std::size_t> no_work{};  ///< Those that give the shop nothing to do, by reason.

  std::size_t rows_without_work() const;
};

/// For each table but the log.
std::vector<RowTotal> row_totals(const Scenario& scenario, std::span<const RoutingTotal> routings);

}  // namespace shoptwin
