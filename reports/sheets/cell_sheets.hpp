#pragma once

#include "reports/explain/cell_words.hpp"
#include "reports/sheets/sheet.hpp"
#include "scenarios/experiment/study.hpp"

namespace shoptwin {

// The tables about magazines and unmanned running. Each has no rows for a shop that it does not concern.

/// A row for each way in which a group's unmanned periods ended.
Sheet unmanned_sheet(const Run& run, std::span<const UnmannedRunning> groups);
/// A row for each tool of each group, those to make resident first; at most so many of a group.
Sheet magazines_sheet(const Run& run, const ResidentAdvice& advice, std::size_t most_of_a_group);
/// A row for each pool, or other machine with a magazine or sisters, in each of the study's first `most` runs.
/// Its figures have their differences from the first run's.
Sheet cell_variants_sheet(const Study& study, std::size_t most);
/// The same figures of two runs, as further rows for `comparison_sheet`.
std::vector<std::vector<Cell>> cell_comparison_rows(const Run& a, const Run& b);

}  // namespace shoptwin
