#pragma once

#include "scenarios/experiment/run.hpp"

namespace shoptwin {

/// The work that the orders still have for one machine group, as mean times.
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
