#include "scenarios/calibrate/reading/tool_loads.hpp"

#include <algorithm>

namespace shoptwin::calibration {
namespace {

/// Jobs that are further back in a queue hardly change which tool goes.
constexpr std::size_t kMostJobsAhead = 50;

std::span<const ToolNeed> tools_needed_by(const Job& job) {
  return job.standard ? job.standard.sheet().tools : std::span<const ToolNeed>();
}

double loading_time_s(const MachineGroup& group, int copies) {
  return copies * seconds(group.tool_load_time.value_or(RandomDuration()).mean());
}

}  // namespace

ToolLoads::ToolLoads(const Evidence& evidence, std::span<Job* const> by_start) : evidence_(evidence) {
  for (const Job* job : by_start) {
    const MachineId machine = evidence.steps[job->step].machine;
    if (evidence.standards.spec(machine).tool_load_time) turns_[machine].jobs.push_back(job);
  }
}

Instant ToolLoads::queued_since(const Job& job) const {
  Instant since = evidence_.last_idle(evidence_.steps[job.step].machine, job.start);
  const Job* before = &job != evidence_.jobs.data() ? &job - 1 : nullptr;
  if (before != nullptr && before->order == job.order && before->lot == job.lot) return std::max(since, before->end);
  if (const OrderId given = evidence_.standards.order(job.order)) {
    const Order& order = evidence_.standards.shop().orders[given];
    if (order.release <= job.start) since = std::max(since, order.release);
  }
  return since;
}

std::map<ToolId, int> ToolLoads::next_uses(const Job& job, const Turns& turns) const {
  std::map<ToolId, int> places;
  for (std::size_t next = turns.begun; next < std::min(turns.jobs.size(), turns.begun + kMostJobsAhead); ++next) {
    if (queued_since(*turns.jobs[next]) > job.start) continue;
    for (const ToolNeed& need : tools_needed_by(*turns.jobs[next]))
      places.try_emplace(need.tool, static_cast<int>(next));
  }
  return places;
}

double ToolLoads::begin(const Job& job, int member) {
  const MachineId machine = evidence_.steps[job.step].machine;
  const auto turns = turns_.find(machine);
  if (turns == turns_.end()) return 0;
  ++turns->second.begun;
  const Shop& shop = evidence_.standards.shop();
  const GroupId group = evidence_.standards.group(machine);
  Magazine& magazine = magazines_.try_emplace({machine, member}, shop, group).first->second;

  int copies = 0;
  std::vector<ToolId> unneeded = magazine.removable();
  for (const ToolNeed& need : tools_needed_by(job)) {
    if (!magazine.has(need.tool)) copies += shop.pockets_for(group, need.tool);
    std::erase(unneeded, need.tool);
  }
  if (magazine.pockets_short_for(copies) > 0) {
    const std::map<ToolId, int> places = next_uses(job, turns->second);
    const auto next_use = [&](ToolId tool) { return places.contains(tool) ? places.at(tool) : Magazine::kNotNeeded; };
    for (const ToolId tool : magazine.to_take_out(std::move(unneeded), copies, next_use))
      magazine.change(tool, -magazine.copies_of(tool));
  }
  for (const ToolNeed& need : tools_needed_by(job)) {
    // The log may have a job on a machine that by the scenario has too few pockets for it.
    const int pockets = shop.pockets_for(group, need.tool);
    if (!magazine.has(need.tool) && pockets > 0 && magazine.pockets_short_for(pockets) == 0)
      magazine.change(need.tool, pockets);
    magazine.use(need.tool);
  }
  return loading_time_s(shop.machines[group], copies);
}

double ToolLoads::time_on_empty_machine_s(const Job& job) const {
  const Shop& shop = evidence_.standards.shop();
  const GroupId group = evidence_.standards.group(evidence_.steps[job.step].machine);
  int copies = 0;
  for (const ToolNeed& need : tools_needed_by(job)) copies += shop.pockets_for(group, need.tool);
  return loading_time_s(shop.machines[group], copies);
}

}  // namespace shoptwin::calibration
