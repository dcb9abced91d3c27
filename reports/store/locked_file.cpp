#include "reports/store/locked_file.hpp"

#include <fcntl.h>
#include <sqlite3.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <thread>

#include "reports/store/side_files.hpp"
#include "scenarios/document/diagnostics.hpp"

namespace shoptwin {
namespace {

namespace fs = std::filesystem;

// From SQLite's file format: the bytes that its readers lock, and the two in its header that say which journal it uses.
constexpr off_t kSharedLockStart = 0x40000002;
constexpr off_t kSharedLockLength = 510;
constexpr off_t kJournalKindAt = 18;
using JournalKind = std::array<char, 2>;
constexpr JournalKind kRollbackJournal{1, 1};
constexpr JournalKind kWriteAheadLog{2, 2};

/// It changes whenever the file is written.
std::tuple<off_t, time_t, long> stamp_of(int file) {
  struct stat facts {};
  fstat(file, &facts);
  return {facts.st_size, facts.st_mtim.tv_sec, facts.st_mtim.tv_nsec};
}

/// False if it fails, with the cause in `errno`.
bool copy_contents(int from, int to) {
  constexpr std::size_t kBufferBytes = 1 << 20;
  std::vector<char> buffer(kBufferBytes);
  for (off_t at = 0;;) {
    const ssize_t length = pread(from, buffer.data(), buffer.size(), at);
    if (length <= 0) return length == 0;
    const ssize_t written = pwrite(to, buffer.data(), length, at);
    if (written <= 0) return false;
    at += written;
  }
}

InputError cannot_copy(const fs::path& database, int error) {
  return InputError::in_file(database.string(),
                             fmt::format("a database that you may only read is read from a temporary copy, and that "
                                         "could not be made ({}); set TMPDIR to a folder with room for it",
                                         std::strerror(error)));
}

}  // namespace

LockedFile::LockedFile(fs::path path, std::chrono::milliseconds patience)
    : path_(std::move(path)), file_(open(path_.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (file_ < 0) throw SQLite::Exception(std::strerror(errno), SQLITE_CANTOPEN);
  constexpr std::chrono::milliseconds kPause{5};
  struct flock shared {};
  shared.l_type = F_RDLCK;
  shared.l_start = kSharedLockStart;
  shared.l_len = kSharedLockLength;
  const auto until = std::chrono::steady_clock::now() + patience;
  // A drive that cannot lock files gives another error, and `private_copy` notices a change without the lock too.
  while (fcntl(file_, F_OFD_SETLK, &shared) != 0 && (errno == EAGAIN || errno == EACCES)) {
    if (std::chrono::steady_clock::now() > until) {
      close(file_);
      throw SQLite::Exception("database is locked", SQLITE_BUSY);
    }
    std::this_thread::sleep_for(kPause);
  }
}

LockedFile::~LockedFile() { close(file_); }

bool LockedFile::uses_log() const {
  JournalKind kind{};
  return pread(file_, kind.data(), kind.size(), kJournalKindAt) > 0 && kind == kWriteAheadLog;
}

std::optional<SQLite::Database> LockedFile::private_copy() const {
  const auto before = stamp_of(file_);
  if (log_holds_anything(path_)) return std::nullopt;
  std::error_code no_folder;
  std::string name = (fs::temp_directory_path(no_folder) / "shoptwin-XXXXXX").string();
  const int copy = no_folder ? -1 : mkostemp(name.data(), O_CLOEXEC);
  if (copy < 0) throw cannot_copy(path_, no_folder ? no_folder.value() : errno);
  const auto close_copy = [](const int* file) { close(*file); };
  const std::unique_ptr<const int, decltype(close_copy)> closed_after(&copy);
  // SQLite opens the file now and reads it only later. So its name can go at once, and nothing is ever left behind.
  SQLite::Database database(name, SQLite::OPEN_READONLY);
  unlink(name.c_str());
  if (!copy_contents(file_, copy) || pwrite(copy, kRollbackJournal.data(), kRollbackJournal.size(), kJournalKindAt) < 0)
    throw cannot_copy(path_, errno);
  // A writer changes the file only from its log, which the lock keeps from being deleted.
  if (log_holds_anything(path_) || stamp_of(file_) != before) return std::nullopt;
  return database;
}

}  // namespace shoptwin
