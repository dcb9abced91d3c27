#pragma once

#include "reports/explain/plan_words.hpp"
#include "reports/sheets/sheet.hpp"
#include "reports/store/store.hpp"
#include "scenarios/experiment/capacity.hpp"
#include "scenarios/experiment/changes.hpp"

namespace shoptwin {

inline constexpr std::array<std::string_view, kStateNames.size()> kStateLabels{"Closed",
                                                                               "Maintenance",
                                                                               "Down",
                                                                               "Waiting for people",
                                                                               "Held",
                                                                               "Changeover",
                                                                               "Loading",
                                                                               "Tool change",
                                                                               "Running",
                                                                               "Waiting for fixture",
                                                                               "Waiting for tool",
                                                                               "Idle"};

/// Above the column that says whether a difference is larger than random times and events could explain.
inline constexpr const char* kClearHeading = "More than chance?";

/// The run that a report is about: the best of an optimization, the booked one of a promise, and otherwise the first
/// that has results.
const Run& main_run(const Study& study);

// Of one run that has results.
Sheet figures_sheet(const Run& run);
Sheet machines_sheet(const Run& run);
Sheet states_sheet(const Run& run);
Sheet resources_sheet(const Run& run);
Sheet tools_sheet(const Run& run);
/// Cost by kind; no rows if there is none.
Sheet costs_sheet(const Run& run);
/// The machines, crews and fixtures, the busiest first.
Sheet busiest_sheet(const Run& run);
Sheet capacity_sheet(const Run& run, const Capacity& capacity);
Sheet overloads_sheet(const Run& run, const Capacity& capacity, std::size_t most_named = 8);

/// Those at risk first, by how late they are, and then the others in file order; at most `most` of them.
Sheet orders_sheet(const Run& run, std::size_t most);
/// The same for a screen, and only those that have `sought` in their name, customer or part.
Sheet found_orders_sheet(const Run& run, std::size_t most, std::string_view sought);
enum class Detail { least, more };
/// The first of these orders, with what fits on a narrow page.
Sheet brief_orders_sheet(const Run& run, std::span<const OrderId> orders, std::size_t most,
                         Detail detail = Detail::least);
Sheet order_time_sheet(const Run& run);

/// Those that become late or safe, are new or are gone, and so many that only move later, and as many earlier.
std::vector<OrderChange> notable(std::vector<OrderChange> changes, std::size_t movers = 10);
/// At most so many rows of each kind of change. `b` is the second of the runs.
Sheet changes_sheet(const std::vector<OrderChange>& changes, const Run& b, std::size_t most_of_a_kind);
/// A row for each operation. With `repeat`, every row names its setup in full.
Sheet plan_sheet(const Run& run, const PlanEntry& entry, bool repeat);
Sheet plans_sheet(const Run& run);
Sheet searches_sheet(const Run& run);

// Of studies.
/// Each run with its paired difference from the first, in the figures that say something.
Sheet variants_sheet(const Study& study);
/// A row for each run: its main figures, each with its difference from the first run's where that is clear.
/// Of more than `most` runs, it has the first and the least tardy, or else the quickest.
Sheet side_by_side_sheet(const Study& study, std::size_t most);
Sheet comparison_sheet(const Run& a, const Run& b, const std::string& a_name, const std::string& b_name);
Sheet rounds_sheet(const Feedback& feedback, const Run& run);
Sheet findings_sheet(const Findings& findings);
/// A table for each kind of finding, errors first, with the code that they share.
std::vector<std::pair<std::string, Sheet>> findings_by_kind(const Verdict& verdict, const Run& run);
/// Whom the booked order of a promise endangers.
Sheet endangered_sheet(const Study& study);
Sheet front_sheet(const Remedy& remedy, const Run& base);
Sheet helps_sheet(const Remedy& remedy, const Run& base);
Sheet origin_sheet(const Study& study, const Run& run, const Capacity* capacity = nullptr);
Sheet runs_sheet(const std::vector<RunEntry>& entries);

}  // namespace shoptwin
