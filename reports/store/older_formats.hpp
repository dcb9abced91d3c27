#pragma once

#include "reports/store/database.hpp"

namespace shoptwin {

// Each format so far only added tables and columns, so what an older file lacks follows from schema.sql.

/// Adds them to the file.
void add_what_is_missing(SQLite::Database& database);
/// Makes them up in memory, for a file that must stay as it is.
void stand_in_for_what_is_missing(SQLite::Database& database);

}  // namespace shoptwin
