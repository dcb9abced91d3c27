#pragma once

#include <map>
#include <span>

#include "planner/model/magazine.hpp"
#include "scenarios/calibrate/reading/evidence.hpp"

namespace shoptwin::calibration {

/// The time that each job's changeover spent on loading tools. A log does not show it, so it is estimated: the jobs go
/// through the scenario's magazines in the log's order, by the simulation's rule. The simulation adds that time itself,
/// so it must not be learned as `setup_time` too.
class ToolLoads {
 public:
  ToolLoads(const Evidence& evidence, std::span<Job* const> by_start);

  /// The job begins on one machine of its group. The jobs of a group must come by their starts.
  double begin(const Job& job, int member);
  double time_on_empty_machine_s(const Job& job) const;

 private:
  /// The jobs of one group by their starts, and how many of them have begun.
  struct Turns {
    std::vector<const Job*> jobs;
    std::size_t begun = 0;
  };

  /// The earliest instant from which the job can have been in its queue.
  Instant queued_since(const Job& job) const;
  /// For each tool, the place of the first job that needs it among those that are queueing behind this one.
  std::map<ToolId, int> next_uses(const Job& job, const Turns& turns) const;

  const Evidence& evidence_;
  std::map<MachineId, Turns> turns_;  ///< Of the groups that have a `tool_load_time`.
  std::map<std::pair<MachineId, int>, Magazine> magazines_;
};

}  // namespace shoptwin::calibration
