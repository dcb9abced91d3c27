#include "scenarios/cad/geometry_program.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <cstring>

#include "planner/geometry/limits.hpp"
#include "planner/geometry/model_bytes.hpp"
#include "scenarios/document/spelling.hpp"

namespace shoptwin {
namespace {

constexpr const char* kHowToInstall = "install the package shoptwin-cad, or in a checkout run tools/build.sh";

/// Gives 0, or the error.
int start_program(pid_t& process, std::array<std::string, 3> words, int output) {
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, output, STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&files, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
  const std::array<char*, 4> pointers{words[0].data(), words[1].data(), words[2].data(), nullptr};
  const int error = posix_spawn(&process, pointers[0], &files, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&files);
  return error;
}

/// False if the time is up first. The program limits its own processor time, so this is for one that hangs, and leaves
/// room for a busy computer.
bool read_all(int pipe, std::string& bytes) {
  using namespace std::chrono;
  const auto end = steady_clock::now() + 2 * std::chrono::seconds(geometry::limits::kSeconds);
  std::array<char, 65'536> buffer{};
  for (pollfd waiting{pipe, POLLIN, 0}; steady_clock::now() < end;) {
    if (poll(&waiting, 1, static_cast<int>(duration_cast<milliseconds>(end - steady_clock::now()).count()) + 1) <= 0)
      continue;
    const ssize_t length = read(pipe, buffer.data(), buffer.size());
    if (length == 0 || (length < 0 && errno != EINTR)) return true;
    if (length > 0) bytes.append(buffer.data(), static_cast<std::size_t>(length));
  }
  return false;
}

}  // namespace

std::filesystem::path geometry_program() {
  std::error_code ignored;
  const char* named = std::getenv("SHOPTWIN_CAD");
  std::filesystem::path program =
      named != nullptr && *named != 0
          ? std::filesystem::path(named)
          : std::filesystem::read_symlink("/proc/self/exe", ignored).replace_filename("shoptwin-cad");
  if (access(program.c_str(), X_OK) != 0) {
    throw ModelRefused(fmt::format("STEP files are read by the program shoptwin-cad, which is not at {}; {}",
                                   printable(program.string()), kHowToInstall));
  }
  return program;
}

std::string run_geometry_program(const std::filesystem::path& program, const std::filesystem::path& file,
                                 const std::string& solid) {
  std::array ends{-1, -1};
  pid_t process = 0;
  const int error = pipe2(ends.data(), O_CLOEXEC) != 0
                        ? errno
                        : start_program(process, {program.string(), file.string(), solid}, ends[1]);
  close(ends[1]);
  std::string bytes;
  const bool is_in_time = error != 0 || read_all(ends[0], bytes);
  close(ends[0]);
  if (error != 0)
    throw ModelRefused(fmt::format("shoptwin-cad could not be started: {}; {}", std::strerror(error), kHowToInstall));
  if (!is_in_time) kill(process, SIGKILL);
  int status = 0;
  while (waitpid(process, &status, 0) < 0 && errno == EINTR) {
  }
  if (!is_in_time || (WIFSIGNALED(status) && WTERMSIG(status) == SIGXCPU))
    throw ModelRefused(
        fmt::format("reading it takes more than {} s, the limit; simplify the model", geometry::limits::kSeconds));
  if (WIFSIGNALED(status))
    throw ModelRefused(
        "the geometry program crashed on it, so it is most likely damaged; repair the solid in the CAD system, and "
        "export it again");
  if (WEXITSTATUS(status) == geometry::kRefusedExitCode) throw ModelRefused(printable(bytes));
  // The system's loader ends a program so whose libraries are missing.
  if (WEXITSTATUS(status) != 0)
    throw ModelRefused(fmt::format("shoptwin-cad does not run, perhaps for lack of OpenCASCADE; {}", kHowToInstall));
  return bytes;
}

}  // namespace shoptwin
