#include "reports/store/side_files.hpp"

#include <fcntl.h>
#include <unistd.h>

#include "scenarios/document/diagnostics.hpp"

namespace shoptwin {
namespace {

namespace fs = std::filesystem;

/// SQLite follows a symbolic link first.
fs::path side_file(const fs::path& database, const char* ending) {
  std::error_code ignored;
  return fs::weakly_canonical(fs::absolute(database), ignored).string() + ending;
}

/// Keeps other programs from opening the database, if none has it open. They all hold a lock on some part of it.
class SoleUse {
 public:
  explicit SoleUse(const fs::path& database) : file_(open(database.c_str(), O_RDWR | O_CLOEXEC)) {
    struct flock whole {};
    whole.l_type = F_WRLCK;
    granted = file_ >= 0 && fcntl(file_, F_SETLK, &whole) == 0;
  }
  ~SoleUse() {
    if (file_ >= 0) close(file_);
  }
  SoleUse(const SoleUse&) = delete;
  SoleUse& operator=(const SoleUse&) = delete;

  bool granted = false;

 private:
  int file_;
};

}  // namespace

bool log_holds_anything(const fs::path& database) {
  std::error_code absent;
  const std::uintmax_t size = fs::file_size(side_file(database, "-wal"), absent);
  return !absent && size > 0;
}

void clear_side_files(const fs::path& database) {
  std::error_code ignored;
  for (const std::string_view ending : {"-wal", "-shm"}) {
    const fs::path file = side_file(database, ending.data());
    const auto in_the_way = [&] {
      return fs::is_regular_file(fs::symlink_status(file, ignored)) && access(file.c_str(), W_OK) != 0;
    };
    if (in_the_way()) fs::permissions(file, fs::status(database, ignored).permissions(), ignored);
    if (!in_the_way()) continue;
    // The -shm file is only an index of the log, but a log with anything in it holds stored runs.
    const SoleUse sole(database);
    const bool holds_runs = ending == "-wal" && fs::file_size(file, ignored) > 0;
    if (sole.granted && !holds_runs && fs::remove(file, ignored)) continue;
    throw InputError::in_file(
        file.string(), fmt::format("this file is another user's, and keeps the database from being written; {}, or "
                                   "name another database with --db",
                                   !sole.granted ? "ask them to close the database"
                                   : holds_runs  ? "it holds runs of theirs, so ask them to run `shoptwin runs` once"
                                                 : "ask them to delete it"));
  }
}

}  // namespace shoptwin
