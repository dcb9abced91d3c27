#pragma once

#include <SQLiteCpp/Database.h>

#include <chrono>
#include <filesystem>
#include <optional>

namespace shoptwin {

/// Holds the lock that SQLite's own readers hold on a database file. Writers can go on adding to the write-ahead log,
/// but the last of them can no longer move the log into the file and delete it as it leaves.
///
/// Closing any descriptor of a file drops all of SQLite's locks on it in this process, so this must outlive every
/// connection to the file.
class LockedFile {
 public:
  /// Waits for a writer that has the file to itself. Throws a SQLite::Exception once the time is up.
  LockedFile(std::filesystem::path path, std::chrono::milliseconds patience);
  LockedFile(const LockedFile&) = delete;
  LockedFile& operator=(const LockedFile&) = delete;
  ~LockedFile();

  /// Whether the file is set to be written through a write-ahead log, whether or not one lies beside it now.
  bool uses_log() const;
  /// A copy that nobody else can change, in a temporary file that has no name. None if the log holds anything, or if a
  /// writer came while the file was being copied.
  std::optional<SQLite::Database> private_copy() const;

 private:
  std::filesystem::path path_;
  int file_;
};

}  // namespace shoptwin
