#pragma once

#include "reports/store/query.hpp"
#include "scenarios/experiment/study.hpp"

namespace shoptwin {

/// Reads what a study has besides its runs and its verdict: its feedback, promise or remedy.
void read_conclusions(const SQLite::Database& database, Study& study);

}  // namespace shoptwin
