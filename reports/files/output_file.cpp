#include "reports/files/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <fstream>

#include "scenarios/document/diagnostics.hpp"

namespace shoptwin {
namespace {

namespace fs = std::filesystem;

// Reading the mask means changing it for a moment, so that is done before there are any threads.
const mode_t kFileMask = [] {
  const mode_t mask = umask(0);
  umask(mask);
  return mask;
}();

InputError cannot_write(const fs::path& path, int error) {
  return InputError::in_file(
      path.string(), fmt::format("cannot write it: {}; check the folder and the free space", std::strerror(error)));
}

fs::path resolved(const fs::path& path) {
  std::error_code failure;
  const fs::path real = fs::weakly_canonical(fs::absolute(path), failure);
  return failure ? path : real;
}

/// Like /dev/stdout or a pipe, which must be written to and not replaced.
bool is_stream(const fs::path& path) {
  std::error_code ignored;
  return fs::is_other(path, ignored) || path == "/dev/stdout";
}

bool write_all(int file, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(file, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    bytes.remove_prefix(std::max<ssize_t>(written, 0));
  }
  return true;
}

/// Gives 0, or the error.
int replace_file(const fs::path& target, std::string_view bytes) {
  std::string draft = (target.parent_path() / ".shoptwin-XXXXXX").string();
  const int file = mkstemp(draft.data());
  if (file < 0) return errno;
  struct stat old {};
  fchmod(file, stat(target.c_str(), &old) == 0 ? old.st_mode & 0777 : 0666 & ~kFileMask);
  int error = write_all(file, bytes) && fsync(file) == 0 ? 0 : errno;
  if (close(file) != 0 && error == 0) error = errno;
  if (error == 0 && rename(draft.c_str(), target.c_str()) != 0) error = errno;
  if (error != 0) unlink(draft.c_str());
  return error;
}

}  // namespace

void check_output(const fs::path& path, const std::vector<fs::path>& inputs) {
  if (is_stream(path)) return;
  std::error_code ignored;
  for (const fs::path& input : inputs) {
    if (resolved(input) != resolved(path) && !fs::equivalent(input, path, ignored)) continue;
    throw InputError::in_file(path.string(),
                              "this file is also an input or the database, and would be overwritten; name another");
  }
  if (fs::is_directory(path, ignored)) throw cannot_write(path, EISDIR);
  if (access(resolved(path).parent_path().c_str(), W_OK | X_OK) != 0) throw cannot_write(path, errno);
  if (access(path.c_str(), W_OK) != 0 && errno != ENOENT) throw cannot_write(path, errno);
  std::array<char, 15> header{};
  std::ifstream(path, std::ios::binary).read(header.data(), header.size());
  if (std::string_view(header.data(), header.size()) == "SQLite format 3") {
    throw InputError::in_file(path.string(), "this is a database, and would be overwritten; name another file");
  }
}

void write_output(const fs::path& path, std::string_view bytes) {
  int error = 0;
  if (is_stream(path)) {
    const int stream = open(path.c_str(), O_WRONLY | O_APPEND);
    if (stream < 0 || !write_all(stream, bytes)) error = errno;
    if (stream >= 0) close(stream);
  } else {
    // Ctrl-C waits, so that it leaves no draft behind.
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    error = replace_file(resolved(path), bytes);
    sigprocmask(SIG_SETMASK, &before, nullptr);
  }
  if (error != 0) throw cannot_write(path, error);
}

}  // namespace shoptwin
