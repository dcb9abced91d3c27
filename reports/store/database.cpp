#include "reports/store/database.hpp"

#include <sqlite3.h>

#include <array>
#include <fstream>
#include <thread>

#include "reports/embedded.hpp"

namespace shoptwin {
namespace {

namespace fs = std::filesystem;

constexpr int kFormat = 2;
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
  if (format == 1) {
    run_script(database, "upgrade-to-2.sql");
    run_script(database, "names-of-format-1.sql");
  }
  if (format < kFormat) {
    run_script(database, "views.sql");
    database.exec(fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}", kApplicationId, kFormat));
  }
  database.exec("COMMIT");
}

/// The log lets a study be written while a spreadsheet or another program is reading.
void use_write_ahead_log(SQLite::Database& database) {
  // SQLite does not wait its turn for this change, and the database works without it.
  for (int attempt = 0; attempt < 100 && database.tryExec("PRAGMA journal_mode = WAL") == SQLITE_BUSY; ++attempt) {
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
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
  SQLite::Database database(plain_name(path), SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE | SQLite::OPEN_NOMUTEX,
                            kPatienceMs);
  bring_up_to_date(path, database);
  use_write_ahead_log(database);
  return database;
}

SQLite::Database open_for_reading(const fs::path& path) {
  check_identity(path);
  const auto nothing = [&] {
    return InputError::in_file(path.string(),
                               "there are no results here; use `shoptwin run` first, or name the database with --db");
  };
  std::error_code ignored;
  if (!fs::exists(path, ignored)) throw nothing();
  const auto opened = [&](const std::string& name, int flags) {
    SQLite::Database database(name, flags, kPatienceMs);
    database.exec("PRAGMA temp_store = MEMORY; BEGIN");
    const int format = format_of(path, database);
    if (format == 0) throw nothing();
    // Reading never upgrades a file, which may be somebody else's. What it lacks is made up in memory.
    if (format == 1) {
      database.exec("CREATE TEMP TABLE state (id, name); CREATE TEMP TABLE cause (id, name, subject)");
      run_script(database, "names-of-format-1.sql");
    }
    database.exec("PRAGMA query_only = ON");
    return database;
  };
  try {
    // With leave to write, SQLite tidies its side files away when it closes.
    return opened(plain_name(path), SQLite::OPEN_READWRITE);
  } catch (const SQLite::Exception& error) {
    const bool shut_out = error.getErrorCode() == SQLITE_READONLY || error.getErrorCode() == SQLITE_CANTOPEN;
    if (!shut_out || fs::exists(path.string() + "-wal", ignored)) throw;
    // In a folder that cannot be written there can be no log, so the file is whole.
    std::string uri = "file:";
    for (const char letter : plain_name(path))
      uri += letter == '/' ? "/" : fmt::format("%{:02X}", static_cast<unsigned char>(letter));
    return opened(uri + "?immutable=1", SQLite::OPEN_READONLY | SQLite::OPEN_URI);
  }
}

InputError database_error(const fs::path& path, const SQLite::Exception& error) {
  const char* mend = "check the file and its folder, or name another with --db";
  switch (error.getErrorCode() & 0xff) {
    case SQLITE_FULL:
    case SQLITE_IOERR:
      mend = "free some disk space, or name another file with --db";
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
