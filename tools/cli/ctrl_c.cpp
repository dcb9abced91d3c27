#include "tools/cli/ctrl_c.hpp"

#include <sys/mman.h>

#include <csignal>
#include <ctime>
#include <new>

namespace shoptwin::cli {
namespace {

std::atomic<bool>* flag_to_set = nullptr;

void on_ctrl_c(int /*signal*/) {
  // `timeout` and some shells send the signal twice at once, to the process and to its group.
  constexpr long kSamePressMs = 200;
  static timespec first{};
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  if (!flag_to_set->exchange(true)) first = now;
  if ((now.tv_sec - first.tv_sec) * 1000 + (now.tv_nsec - first.tv_nsec) / 1'000'000 < kSamePressMs) return;
  std::signal(SIGINT, SIG_DFL);
  std::raise(SIGINT);
}

}  // namespace

std::atomic<bool>* flag_shared_with_workers() {
  void* shared = mmap(nullptr, sizeof(std::atomic<bool>), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (shared == MAP_FAILED) throw std::bad_alloc();
  return new (shared) std::atomic<bool>(false);
}

void set_on_ctrl_c(std::atomic<bool>* flag) {
  flag_to_set = flag;
  struct sigaction action {};
  action.sa_handler = on_ctrl_c;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
}

}  // namespace shoptwin::cli
