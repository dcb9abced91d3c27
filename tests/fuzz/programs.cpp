#include <algorithm>
#include <cmath>
#include <vector>

#include "planner/nc/program.hpp"
#include "tests/fuzz/harnesses.hpp"

namespace shoptwin::fuzz {

/// The input is an NC program. Its times must be numbers, and a limit on acceleration can only lengthen them.
void programs(const std::string& input) {
  const std::filesystem::path path = "no-such-folder/fuzzed.nc";
  const std::vector<nc::Drives> machines{{}, {.acceleration = 500}};
  nc::ProgramFiles files;
  files.keep(path, input);
  try {
    const nc::ProgramTimes times = nc::time_program(path, machines, nc::UnknownBlocks::skip_with_warning, files);
    const double unlimited_s = times.total_seconds(0, 0);
    const double limited_s = times.total_seconds(1, 0);
    for (const double figure : {times.feed_mm, times.feed_s, times.rapid_mm, times.dwell_s, unlimited_s, limited_s})
      require(std::isfinite(figure) && figure >= 0);
    constexpr double kRounding = 1.000001;
    require(times.feed_s + times.dwell_s <= unlimited_s * kRounding && unlimited_s <= limited_s * kRounding);
    require(times.seconds[0].size() == std::max<std::size_t>(1, times.tools.size()));
  } catch (const nc::Refusal& refusal) {
    require(!refusal.remark.message.empty() && refusal.remark.file == path.string());
  }
}

}  // namespace shoptwin::fuzz
