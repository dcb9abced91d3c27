#pragma once

#include <SQLiteCpp/Database.h>
#include <SQLiteCpp/Statement.h>

#include <filesystem>

#include "reports/store/locked_file.hpp"
#include "scenarios/document/diagnostics.hpp"

namespace shoptwin {

/// The columns of `machine_result` that follow its keys, as GroupOutcome has them.
inline constexpr std::string_view kGroupColumns =
    "setups, failures, pieces, scrapped, charges, charged, unmanned_ms, tool_loads, station_setup_ms, station_load_ms, "
    "closed_ms, maintenance_ms, down_ms, "
    "waiting_crew_ms, held_ms, setup_ms, load_ms, tool_change_ms, run_ms, waiting_fixture_ms, waiting_tool_ms, idle_ms";

/// Throws unless the file is missing, empty or a database of ours that this version understands.
void check_identity(const std::filesystem::path& path);

/// Opens the file, makes it a database if it is missing or empty, and begins a transaction.
SQLite::Database open_for_writing(const std::filesystem::path& path);

/// A database in a transaction that only reads.
struct OpenDatabase {
  std::unique_ptr<LockedFile> lock;  ///< For a reader who may not write. It comes first, so that it goes last.
  SQLite::Database database;
};
OpenDatabase open_for_reading(const std::filesystem::path& path);

/// SQLite's error in the user's words.
InputError database_error(const std::filesystem::path& path, const SQLite::Exception& error);

/// Opens the database for `read`, and gives what that gives. Whatever goes wrong becomes an InputError.
template <class Read>
auto reading(const std::filesystem::path& path, Read read) {
  try {
    return read(open_for_reading(path).database);
  } catch (const SQLite::Exception& error) {
    throw database_error(path, error);
  } catch (const std::out_of_range&) {
    throw database_error(path, SQLite::Exception("some of its rows are missing"));
  }
}

}  // namespace shoptwin
