#include "scenarios/experiment/cores.hpp"

#include <sched.h>

#include <algorithm>
#include <cmath>
#include <fstream>

#include "planner/core/ids.hpp"
#include "scenarios/document/spelling.hpp"

namespace shoptwin {
namespace {

/// Version 2 has both numbers in one file, with "max" for no quota; version 1 has two files, and -1.
std::optional<double> quota_of(const std::filesystem::path& group) {
  double quota = 0;
  double period = 0;
  if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? std::optional(quota / period) : std::nullopt;
}

}  // namespace

std::optional<int> quota_in_cores(const std::filesystem::path& membership, const std::filesystem::path& mount) {
  std::optional<int> least;
  std::ifstream file(membership);
  // Each line is like "4:cpu,cpuacct:/jobs/7", without controllers in version 2.
  for (std::string line; std::getline(file, line);) {
    const std::size_t first = line.find(':') + 1;
    const std::size_t second = line.find(':', first);
    const std::string controllers = line.substr(first, second - first);
    if (second == std::string::npos || !(controllers.empty() || contains(split_list(controllers, ","), "cpu")))
      continue;
    for (auto group = std::filesystem::path(line.substr(second + 1)).relative_path();; group = group.parent_path()) {
      if (const auto quota = quota_of(mount / controllers / group)) {
        const int cores = static_cast<int>(std::ceil(std::min<double>(*quota, CPU_SETSIZE)));
        least = std::min(cores, least.value_or(cores));
      }
      if (group.empty()) break;
    }
  }
  return least;
}

int available_cores() {
  cpu_set_t bound;
  const int cores = sched_getaffinity(0, sizeof bound, &bound) == 0 ? CPU_COUNT(&bound) : 1;
  return std::min(cores, quota_in_cores("/proc/self/cgroup", "/sys/fs/cgroup").value_or(cores));
}

}  // namespace shoptwin
