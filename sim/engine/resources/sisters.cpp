#include "sim/engine/resources/sisters.hpp"

#include <algorithm>

namespace shoptwin {

const std::vector<Wear*>& Sisters::copies_in(Machine& machine, ToolId tool) {
  MachineTools::Slot& slot = machine.tools->slots[tool];
  if (slot.counted.empty()) {
    while (count_of(slot.own_set) < machine.tools->magazine.copies_of(tool))
      slot.own_set.push_back(&own_copies_.emplace_back());
    return slot.own_set;
  }
  counted_.clear();
  for (Copy* copy : slot.counted) {
    if (copy->held) counted_.push_back(&copy->wear);
  }
  return counted_;
}

std::optional<Duration> Sisters::stop_before(Duration cut, Machine& machine, const SetupStep& replacement,
                                             Duration replace_time) {
  const Tool& tool = floor_.shop.tools[replacement.tool];
  const std::vector<Wear*>& copies = copies_in(machine, replacement.tool);
  const auto preference = [](const Wear* copy) { return std::pair(copy->replacement != nullptr, -copy->used()); };
  for (;;) {
    Wear& copy = *std::ranges::min(copies, {}, preference);
    if (copy.replacement != nullptr) break;
    // A replacement that takes no time needs nobody, so the same copy goes on.
    if (!copy.is_too_worn_for(cut, tool) || replace_time == kNoTime) {
      if (copy.needs_new_edge_for(cut, tool)) count_replacement(replacement.tool);
      return std::nullopt;
    }
    SideTask& task = side_work_.add(replacement, replace_time, *machine.lot());
    copy.replacement = &task;
    task.worn_out = {floor_.now, machine.group->id, machine.member};
    worn_.insert(std::ranges::upper_bound(worn_, task.worn_out, {}, &SideTask::worn_out), &task);
    task.wear = &copy;
    task.tool = replacement.tool;
  }
  // The machine takes over the replacement that would end first, or else the one that would begin first.
  const auto rest_of = [&](const SideTask* task) {
    if (!task->has_begun) return kNever;
    return task->is_running() ? task->left - (floor_.now - task->since) : task->left;
  };
  const auto soonest = [&](const SideTask* task) { return std::pair(!contains(copies, task->wear), rest_of(task)); };
  SideTask& task = *std::ranges::min(worn_, {}, soonest);
  const Duration stop = task.has_begun ? rest_of(&task) : machine.group->spec->paced(replace_time);
  Wear& copy = *task.wear;
  renew(task);
  copy.needs_new_edge_for(cut, tool);
  return stop;
}

void Sisters::renew(SideTask& task) {
  *task.wear = Wear();
  std::erase(worn_, &task);
  side_work_.drop(task);
}

void Sisters::count_replacement(ToolId tool) {
  if (floor_.ends_in_window(floor_.now)) ++floor_.result.outcome.tools_replaced[tool];
}

void Sisters::end_replacement(SideTask& task) {
  count_replacement(task.tool);
  renew(task);
}

void Sisters::pause_at_end_of_shift() {
  for (SideTask* task : worn_) {
    if (side_work_.is_shift_over(*task)) side_work_.pause(*task);
  }
}

bool Sisters::start_replacements() {
  bool any_waits = false;
  for (SideTask* task : worn_) {
    if (!task->is_running() && side_work_.could_start(task->crews)) side_work_.start(*task);
    any_waits = any_waits || !task->is_running();
  }
  return any_waits;
}

}  // namespace shoptwin
