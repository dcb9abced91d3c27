#pragma once

#include "scenarios/import/open_table.hpp"

namespace shoptwin {

// The parts of `choose_columns_by_cells`, each for one kind of column. None overrules the setting `columns`.

/// Tick boxes are no numbers, and a `Fixed Time` may be either.
void choose_flags(OpenTable& table);
/// Where several columns could name the orders, parts or machines, takes those that the tables agree on.
void choose_name_columns(OpenTables& tables, const RestOfScenario& known);
/// The same for a table of tools, which often has both their numbers and their names.
void choose_tool_name_column(OpenTables& tables, const RestOfScenario& known);
/// In a list with a row for each machine, finds the column of their work centres.
void choose_work_centre_column(OpenTable& machines, const MachineUse& use);
/// `owner` is the column of the part or order whose steps the rows are.
void choose_step_column(OpenTable& table, std::size_t owner);
/// Pairs an order's dates with the columns of their times of day.
void choose_clock_columns(OpenTable& orders);

// The parts of `settle_columns`.

/// A time's unit is in the column that is named after it, or else in the next, or else in one for all times.
void find_unit_columns(OpenTable& table);
/// Drops or asks about a column of times that has no unit, and only 0 and 1 in it.
void settle_flags_among_times(OpenTable& table);
/// Finds how times of day are written, and drops a log's columns of dates where its times do not need them.
void settle_times_of_day(OpenTable& table);

/// Which machines the tables' routings and the rest of the scenario have work for.
MachineUse machine_use(OpenTables& tables, const RestOfScenario& known);

}  // namespace shoptwin
