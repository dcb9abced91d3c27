#pragma once

#include <SQLiteCpp/Database.h>
#include <SQLiteCpp/Statement.h>

#include <filesystem>

#include "scenarios/input/diagnostics.hpp"

namespace shoptwin {

/// Throws unless the file is missing, empty or a database of ours that this version understands.
void check_identity(const std::filesystem::path& path);

/// Opens the file, makes it a database if it is missing or empty, and begins a transaction.
SQLite::Database open_for_writing(const std::filesystem::path& path);
SQLite::Database open_for_reading(const std::filesystem::path& path);

/// SQLite's error in the user's words.
InputError database_error(const std::filesystem::path& path, const SQLite::Exception& error);

}  // namespace shoptwin
