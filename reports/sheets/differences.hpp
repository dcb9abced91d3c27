#pragma once

#include "reports/sheets/sheet.hpp"

namespace shoptwin {

// How the tables say whether a difference between two runs is real. A figure `is_flattered` if it may be lower only
// because work has left the window.

/// For the column under `kClearHeading`.
const char* clarity(const Run& run, const Run& base, const Estimate& change, bool is_flattered);
/// The cell with its difference from the base behind it, in brackets.
Cell with_difference(Cell cell, const Run& run, const Run& base, const Estimate& change, bool is_flattered);

}  // namespace shoptwin
