#include "scenarios/experiment/worker_pool.hpp"

#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>

#include "scenarios/document/diagnostics.hpp"

namespace shoptwin {
namespace {

/// Repeats `step`, which moves some bytes from an offset on, until all have been moved.
template <class Step>
bool transfer(std::size_t length, Step step) {
  for (std::size_t at = 0; at < length;) {
    const ssize_t moved = step(at);
    if (moved < 0 && errno == EINTR) continue;
    if (moved <= 0) return false;
    at += moved;
  }
  return true;
}

bool send_message(int socket, const std::string& message) {
  const std::size_t length = message.size();
  const auto put = [&](const void* data, std::size_t size) {
    return transfer(size, [&](std::size_t at) {
      return send(socket, static_cast<const char*>(data) + at, size - at, MSG_NOSIGNAL);
    });
  };
  return put(&length, sizeof length) && put(message.data(), length);
}

bool receive_message(int socket, std::string& message) {
  std::size_t length = 0;
  const auto get = [&](void* data, std::size_t size) {
    return transfer(size, [&](std::size_t at) { return read(socket, static_cast<char*>(data) + at, size - at); });
  };
  if (!get(&length, sizeof length)) return false;
  message.resize(length);
  return get(message.data(), length);
}

}  // namespace

WorkerPool::WorkerPool(int jobs, Work work) : work_(std::move(work)) {
  try {
    for (int i = 0; jobs > 1 && i < jobs; ++i) hire();
  } catch (...) {
    dismiss_all();
    throw;
  }
}

WorkerPool::~WorkerPool() { dismiss_all(); }

void WorkerPool::hire() {
  std::array<int, 2> ends{};
  const pid_t parent = getpid();
  const pid_t pid = socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) == 0 ? fork() : -1;
  if (pid < 0)
    throw InputError(fmt::format("cannot start a worker process: {}; use fewer --jobs", std::strerror(errno)));
  if (pid > 0) {
    close(ends[1]);
    workers_.push_back({pid, ends[0]});
    return;
  }
  std::signal(SIGINT, SIG_IGN);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(1);
  close(ends[0]);
  for (const Worker& other : workers_) close(other.socket);
  serve(ends[1]);
}

void WorkerPool::serve(int socket) const {
  try {
    for (std::string request; receive_message(socket, request) && send_message(socket, work_(request));) {
    }
  } catch (const std::exception& error) {
    fmt::print(stderr, "shoptwin: error: in a worker process: {}\n", error.what());
  }
  // Leaving by any other way would run the parent's destructors a second time.
  _exit(1);
}

void WorkerPool::dismiss_all() {
  for (const Worker& worker : workers_) {
    close(worker.socket);
    if (worker.pid > 0) kill(worker.pid, SIGKILL);
  }
  for (const Worker& worker : workers_) {
    while (worker.pid > 0 && waitpid(worker.pid, nullptr, 0) < 0 && errno == EINTR) {
    }
  }
  workers_.clear();
}

void WorkerPool::report_death(Worker& worker) {
  int status = 0;
  waitpid(std::exchange(worker.pid, 0), &status, 0);
  throw InputError(fmt::format(
      "a worker process died ({}), so nothing of this study was stored; if memory ran out, use fewer --jobs",
      WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "it failed"));
}

void WorkerPool::run(const std::vector<std::string>& requests,
                     const std::function<void(std::size_t, std::string)>& done) {
  if (workers_.empty()) {
    for (std::size_t i = 0; i < requests.size(); ++i) done(i, work_(requests[i]));
    return;
  }
  std::size_t next = 0;
  const auto employ = [&](Worker& worker) {
    if (next == requests.size()) return;
    worker.request = next++;
    if (!send_message(worker.socket, requests[worker.request])) report_death(worker);
  };
  std::vector<pollfd> sockets;
  for (Worker& worker : workers_) {
    employ(worker);
    sockets.push_back({worker.socket, POLLIN, 0});
  }
  for (std::size_t answered = 0; answered < requests.size();) {
    if (poll(sockets.data(), sockets.size(), -1) < 0) continue;
    for (std::size_t w = 0; w < workers_.size(); ++w) {
      if (sockets[w].revents == 0) continue;
      std::string answer;
      if (!receive_message(workers_[w].socket, answer)) report_death(workers_[w]);
      const std::size_t request = workers_[w].request;
      employ(workers_[w]);
      done(request, std::move(answer));
      ++answered;
    }
  }
}

}  // namespace shoptwin
