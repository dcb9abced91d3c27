#pragma once

#include <sys/types.h>

#include <functional>
#include <string>
#include <vector>

namespace shoptwin {

/// Processes that answer requests. SimGrid allows one simulation at a time in a process, so threads will not do.
///
/// Each worker is a fork that sees memory as it was when the pool was made. Workers ignore Ctrl-C, and end with the
/// pool or with the parent, however that ends. With one job there are none, and the caller does the work.
class WorkerPool {
 public:
  using Work = std::function<std::string(const std::string&)>;

  WorkerPool(int jobs, Work work);
  ~WorkerPool();
  WorkerPool(const WorkerPool&) = delete;
  WorkerPool& operator=(const WorkerPool&) = delete;

  /// Hands each answer to `done` with the number of its request, in any order. Throws an InputError if a worker dies.
  void run(const std::vector<std::string>& requests, const std::function<void(std::size_t, std::string)>& done);

 private:
  struct Worker {
    pid_t pid = 0;
    int socket = -1;
    std::size_t request = 0;
  };

  void hire();
  void dismiss_all();
  [[noreturn]] void serve(int socket) const;
  [[noreturn]] static void report_death(Worker& worker);

  Work work_;
  std::vector<Worker> workers_;
};

}  // namespace shoptwin
