#pragma once

#include <filesystem>

namespace shoptwin {

/// SQLite makes its -wal and -shm files with the database's permissions, and as whoever opens it first. So a program
/// that may only read leaves files that nobody else can write. This makes them writable again, or removes them if they
/// hold nothing and nobody is using them. Throws an InputError if they stay in the way.
void clear_side_files(const std::filesystem::path& database);

/// Whether a write-ahead log that is not empty lies beside the database, which a reader must then go by.
bool log_holds_anything(const std::filesystem::path& database);

}  // namespace shoptwin
