#include "reports/store/database.hpp"

#include <sqlite3.h>
#include <unistd.h>

#include <array>
#include <fstream>
#include <thread>

#include "planner/core/ids.hpp"
#include "reports/files/embedded.hpp"
#include "reports/store/older_formats.hpp"
#include "reports/store/side_files.hpp"

namespace shoptwin {
namespace {

namespace fs = std::filesystem;

constexpr int kFormat = 4;
constexpr int kApplicationId = 0x53687477;  // "Shtw"
constexpr int kPatienceMs = 60'000;

/// Without the folder, SQLite would give names like `:memory:` and `file:x` a meaning of their own.
std::string plain_name(const fs::path& path) { return fs::absolute(path).string(); }

void check_marks(const fs::path& path, int application, int format) {
  if (application != kApplicationId || format < 1) {
    throw InputError::in_file(path.string(),
                              "this is not a Shoptwin database, so it is left untouched; name another file with --db");
  }
  if (format > kFormat) {
    throw InputError::in_file(
        path.string(), fmt::format("this database is from a newer Shoptwin (format {}), so it is left untouched; "
                                   "upgrade, or name another file with --db",
                                   format));
  }
}

/// 0 for a database that has nothing in it yet.
int format_of(const fs::path& path, const SQLite::Database& database) {
  SQLite::Statement marks(
      database, "SELECT *, (SELECT count(*) FROM sqlite_schema) FROM pragma_application_id, pragma_user_version");
  marks.executeStep();
  const int application = marks.getColumn(0);
  const int format = marks.getColumn(1);
  if (application == 0 && format == 0 && marks.getColumn(2).getInt() == 0) return 0;
  check_marks(path, application, format);
  return format;
}

void run_script(SQLite::Database& database, std::string_view name) { database.exec(std::string(embedded(name))); }

/// Makes the tables of a new database, or upgrades those of an older one, in one transaction.
void bring_up_to_date(const fs::path& path, SQLite::Database& database) {
  if (format_of(path, database) == kFormat) return;
  // Larger pages write a long timeline in fewer calls. This has no effect once there are tables.
  database.exec("PRAGMA page_size = 16384; BEGIN IMMEDIATE");
  // Another program may have been quicker.
  const int format = format_of(path, database);
  if (format == 0) run_script(database, "schema.sql");
  if (format > 0 && format < kFormat) add_what_is_missing(database);
  if (format == 1) run_script(database, "names-of-format-1.sql");
  if (format < kFormat) {
    run_script(database, "views.sql");
    database.exec(fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}", kApplicationId, kFormat));
  }
  database.exec("COMMIT");
}

/// Whether an error may come from a drive that cannot share memory between programs, as the log needs.
bool may_lack_shared_memory(const SQLite::Exception& error) {
  return contains(std::array{SQLITE_IOERR, SQLITE_CANTOPEN, SQLITE_READONLY, SQLITE_PROTOCOL},
                  error.getErrorCode() & 0xff);
}

/// With the log, a study can be written while a spreadsheet or another program is reading. Without it, they take turns.
SQLite::Database connect_for_writing(const fs::path& path, bool with_log) {
  SQLite::Database database(plain_name(path), SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE | SQLite::OPEN_NOMUTEX,
                            kPatienceMs);
  // A program that has the file to itself needs no shared memory, and so can give the log up.
  if (!with_log)
    database.exec("PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = DELETE; PRAGMA locking_mode = NORMAL");
  bring_up_to_date(path, database);
  // SQLite does not wait its turn for this change, and the database works without it.
  for (int attempt = 0; with_log && attempt < 100 && database.tryExec("PRAGMA journal_mode = WAL") == SQLITE_BUSY;
       ++attempt) {
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  database.exec("BEGIN IMMEDIATE");
  return database;
}

std::string as_uri(const fs::path& path) {
  std::string uri = "file:";
  for (const char letter : plain_name(path))
    uri += letter == '/' ? "/" : fmt::format("%{:02X}", static_cast<unsigned char>(letter));
  return uri;
}

InputError no_results_in(const fs::path& path) {
  return InputError::in_file(path.string(),
                             "there are no results here; use `shoptwin run` first, or name the database with --db");
}

SQLite::Database begin_reading(const fs::path& path, SQLite::Database database) {
  database.exec("PRAGMA temp_store = MEMORY; BEGIN");
  const int format = format_of(path, database);
  if (format == 0) throw no_results_in(path);
  // Reading never upgrades a file, which may be somebody else's. What it lacks is made up in memory.
  if (format < kFormat) stand_in_for_what_is_missing(database);
  if (format == 1) run_script(database, "names-of-format-1.sql");
  database.exec("PRAGMA query_only = ON");
  return database;
}

/// A reader who may not write could not tidy side files away, and they would lock the owner out; so it makes none. It
/// goes by a writer's side files while those are there. Without them SQLite has no way to keep the next writer from
/// changing the file under it, so then it reads a copy.
OpenDatabase open_without_writing(const fs::path& path) {
  // A writer makes its side files one after the other, which takes far less time than these attempts.
  constexpr int kAttempts = 200;
  constexpr std::chrono::milliseconds kPause{10};
  auto lock = std::make_unique<LockedFile>(path, std::chrono::milliseconds(kPatienceMs));
  for (int attempt = 0; lock->uses_log() && attempt < kAttempts; ++attempt) {
    if (auto copy = lock->private_copy()) return {nullptr, begin_reading(path, std::move(*copy))};
    try {
      if (log_holds_anything(path)) {
        SQLite::Database database = begin_reading(
            path, {as_uri(path) + "?readonly_shm=1", SQLite::OPEN_READONLY | SQLite::OPEN_URI, kPatienceMs});
        return {std::move(lock), std::move(database)};
      }
    } catch (const SQLite::Exception& error) {
      if (!may_lack_shared_memory(error)) throw;
    }
    std::this_thread::sleep_for(kPause);
  }
  // The file has a rollback journal and needs no side files, or its log was copied here without its index.
  SQLite::Database database = begin_reading(path, {plain_name(path), SQLite::OPEN_READONLY, kPatienceMs});
  return {std::move(lock), std::move(database)};
}

}  // namespace

void check_identity(const fs::path& path) {
  std::error_code ignored;
  if (!fs::exists(path, ignored)) return;
  if (!fs::is_regular_file(path, ignored))
    throw InputError::in_file(path.string(), "this is not a plain file; name a database file with --db");
  // The header is read directly, because even opening a stranger's database can change it.
  std::array<char, 100> header{};
  const std::streamsize length = std::ifstream(path, std::ios::binary).read(header.data(), header.size()).gcount();
  if (length == 0) return;
  const auto word = [&](std::size_t at) {
    std::uint32_t value = 0;
    for (std::size_t i = at; i < at + 4; ++i) value = value << 8 | static_cast<unsigned char>(header[i]);
    return static_cast<int>(value);
  };
  const bool sqlite = std::string_view(header.data(), 15) == "SQLite format 3";
  if (sqlite && word(68) == 0 && word(60) == 0 && !fs::exists(path.string() + "-wal", ignored)) {
    const bool has_tables = word(40) != 0;
    if (!has_tables) return;
  }
  check_marks(path, sqlite ? word(68) : 0, word(60));
}

SQLite::Database open_for_writing(const fs::path& path) {
  check_identity(path);
  clear_side_files(path);
  try {
    return connect_for_writing(path, true);
  } catch (const SQLite::Exception& error) {
    if (!may_lack_shared_memory(error)) throw;
  }
  return connect_for_writing(path, false);
}

OpenDatabase open_for_reading(const fs::path& path) {
  check_identity(path);
  std::error_code ignored;
  if (!fs::exists(path, ignored)) throw no_results_in(path);
  if (access(path.c_str(), W_OK) != 0 || access(fs::absolute(path).parent_path().c_str(), W_OK) != 0)
    return open_without_writing(path);
  try {
    return {nullptr, begin_reading(path, {plain_name(path), SQLite::OPEN_READWRITE, kPatienceMs})};
  } catch (const SQLite::Exception& error) {
    if (!may_lack_shared_memory(error)) throw;
  }
  SQLite::Database alone(plain_name(path), SQLite::OPEN_READWRITE, kPatienceMs);
  alone.exec("PRAGMA locking_mode = EXCLUSIVE");
  return {nullptr, begin_reading(path, std::move(alone))};
}

InputError database_error(const fs::path& path, const SQLite::Exception& error) {
  const char* mend = "check the file and its folder, or name another with --db";
  switch (error.getErrorCode() & 0xff) {
    case SQLITE_FULL:
    case SQLITE_IOERR:
      mend = error.getErrorCode() == SQLITE_FULL || error.getExtendedErrorCode() == SQLITE_IOERR_WRITE
                 ? "free some disk space, or name another file with --db"
                 : "check that its drive is there and can lock files, or name a file on a local one with --db";
      break;
    case SQLITE_BUSY:
      mend = "close the program that is writing to it, and try again";
      break;
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
      mend = "restore it from a copy, or name another file with --db";
      break;
    default:
      break;
  }
  return InputError::in_file(
      path.string(), fmt::format("cannot use the database ({}), and it is left as it was; {}", error.what(), mend));
}

}  // namespace shoptwin
