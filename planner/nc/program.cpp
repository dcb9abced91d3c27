#include "planner/nc/program.hpp"

#include <fmt/core.h>

#include <numeric>

#include "planner/nc/budget.hpp"
#include "planner/nc/dialect.hpp"
#include "planner/nc/directory.hpp"
#include "planner/nc/fault.hpp"
#include "planner/nc/flow.hpp"
#include "planner/nc/interpreter.hpp"
#include "planner/nc/limits.hpp"
#include "planner/nc/toolpath.hpp"
#include "planner/nc/warnings.hpp"

namespace shoptwin::nc {
namespace {

void run_to_the_end(Flow& flow, Interpreter& interpreter, UnknownBlocks unknown, Warnings& warnings) {
  int skipped = 0;
  while (!flow.has_ended()) {
    try {
      if (const std::optional<Block> block = flow.step()) {
        interpreter.execute(*block);
        flow.follow(*block);
      }
    } catch (const NotUnderstood& cause) {
      if (unknown == UnknownBlocks::refuse) {
        throw Fault(
            fmt::format("{}; rewrite the block, or leave it out of the time with --allow-unknown (in a scenario, "
                        "`allow_unknown: true`)",
                        cause.what()));
      }
      if (++skipped > kMostSkippedBlocks) {
        throw Fault(
            fmt::format("{}; more than {} blocks have now been left out, the limit; post the program as ISO code",
                        cause.what(), kMostSkippedBlocks));
      }
      warnings.add(fmt::format("{}; the block is left out of the time", cause.what()));
    }
  }
}

}  // namespace

double ProgramTimes::total_seconds(std::size_t machine, double tool_change_s) const {
  const double changes_s = static_cast<double>(tools.size()) * tool_change_s;
  return std::accumulate(seconds[machine].begin(), seconds[machine].end(), changes_s);
}

ProgramTimes time_program(const std::filesystem::path& path, std::span<const Drives> machines, UnknownBlocks unknown,
                          ProgramFiles& files) {
  Budget budget;
  Directory directory(path, files, budget);
  Warnings warnings;
  warnings.move_to(directory.main_tape().name(), 0);
  try {
    const Dialect dialect = dialect_of(directory.main_tape());
    Flow flow(directory, budget, warnings);
    Toolpath toolpath(machines);
    Interpreter interpreter(dialect, flow, toolpath, budget, warnings);
    run_to_the_end(flow, interpreter, unknown, warnings);
    if (!interpreter.has_worked())
      throw Refusal(
          {path.string(), 0, "this program is empty: it has no move to time; check that it is the right file"});
    ProgramTimes times = std::move(toolpath).finish();
    times.is_for_lathe = dialect.is_lathe;
    times.warnings = warnings.all();
    times.files = directory.paths();
    return times;
  } catch (const Fault& fault) {
    throw Refusal(warnings.here(fault.what()));
  }
}

}  // namespace shoptwin::nc
