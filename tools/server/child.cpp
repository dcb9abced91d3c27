#include "tools/server/child.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <system_error>

#include "tools/server/events.hpp"

namespace shoptwin::serve {
namespace {

constexpr std::array kDescriptors{STDOUT_FILENO, STDERR_FILENO, kEventsDescriptor};

/// Gives 0, or the error. `ends` become its output, its errors and its events.
int spawn(pid_t& process, Arguments words, int input, const std::array<int, 3>& ends) {
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, input, STDIN_FILENO);
  for (std::size_t i = 0; i < ends.size(); ++i) posix_spawn_file_actions_adddup2(&files, ends[i], kDescriptors[i]);
  posix_spawn_file_actions_addclosefrom_np(&files, kEventsDescriptor + 1);

  // The server blocks and ignores signals that must reach the child.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t signals;
  sigemptyset(&signals);
  posix_spawnattr_setsigmask(&attributes, &signals);
  sigfillset(&signals);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);

  words.insert(words.begin(), "shoptwin");
  std::vector<char*> pointers;
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  // This name stays the running program even if an upgrade has replaced its file.
  const int error = posix_spawn(&process, "/proc/self/exe", &files, &attributes, pointers.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  return error;
}

/// A file in memory, so that nobody has to wait until the child has read it. Below zero if it cannot be made.
int file_holding(std::string_view text) {
  const int file = memfd_create("input", MFD_CLOEXEC);
  if (file < 0 || pwrite(file, text.data(), text.size(), 0) == std::ssize(text)) return file;
  close(file);
  return -1;
}

/// False at the end of the pipe.
bool read_more(int pipe, std::string& text) {
  std::array<char, 65'536> buffer{};
  const ssize_t length = read(pipe, buffer.data(), buffer.size());
  if (length > 0) text.append(buffer.data(), static_cast<std::size_t>(length));
  return length > 0 || (length < 0 && errno == EINTR);
}

void pass_on_lines(std::string& text, const std::function<void(const Json&)>& on_event) {
  for (std::size_t end = text.find('\n'); end != std::string::npos; end = text.find('\n')) {
    const Json event = Json::parse(text.substr(0, end), nullptr, false);
    text.erase(0, end + 1);
    if (event.is_object()) on_event(event);
  }
}

}  // namespace

Child::Child(const Arguments& arguments, std::string_view input) {
  std::array<int, 3> theirs{};
  const int input_file = file_holding(input);
  int error = input_file < 0 ? ENOMEM : 0;
  for (std::size_t i = 0; i < pipes_.size(); ++i) {
    std::array ends{-1, -1};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) error = errno;
    pipes_[i] = ends[0];
    theirs[i] = ends[1];
  }
  pid_t process = 0;
  if (error == 0) error = spawn(process, arguments, input_file, theirs);
  close(input_file);
  for (const int end : theirs) close(end);
  if (error != 0) {
    for (const int end : pipes_) close(end);
    throw std::system_error(error, std::generic_category(), "Shoptwin could not start a process");
  }
  process_ = process;
}

Child::~Child() {
  send(SIGKILL);
  if (process_) reap();
  for (const int end : pipes_) close(end);
}

Child::Ending Child::wait(const std::function<void(const Json&)>& on_event,
                          std::optional<std::chrono::seconds> patience) {
  constexpr int kLookEveryMs = 1000;
  const auto begun = std::chrono::steady_clock::now();
  std::array<std::string, 3> texts;
  std::array<pollfd, 3> open{{{pipes_[0], POLLIN, 0}, {pipes_[1], POLLIN, 0}, {pipes_[2], POLLIN, 0}}};
  // `poll` passes over a descriptor below zero.
  while (std::ranges::any_of(open, [](const pollfd& pipe) { return pipe.fd >= 0; })) {
    if (patience && std::chrono::steady_clock::now() - begun > *patience) send(SIGKILL);
    if (poll(open.data(), open.size(), kLookEveryMs) <= 0) continue;
    for (std::size_t i = 0; i < open.size(); ++i) {
      if (open[i].revents != 0 && !read_more(open[i].fd, texts[i])) open[i].fd = -1;
    }
    pass_on_lines(texts[2], on_event);
  }
  const int status = reap();
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 0, WIFSIGNALED(status) ? WTERMSIG(status) : 0, std::move(texts[0]),
          std::move(texts[1])};
}

void Child::send(int signal) {
  const std::lock_guard lock(mutex_);
  if (process_) kill(-*process_, signal);
}

int Child::reap() {
  // It is waited for without the lock, so that it can still be stopped meanwhile.
  siginfo_t ignored{};
  while (waitid(P_PID, static_cast<id_t>(*process_), &ignored, WEXITED | WNOWAIT) != 0 && errno == EINTR) {
  }
  const std::lock_guard lock(mutex_);
  int status = 0;
  waitpid(*std::exchange(process_, std::nullopt), &status, 0);
  return status;
}

}  // namespace shoptwin::serve
