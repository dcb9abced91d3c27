#include "sim/engine/resources/magazines.hpp"

#include <algorithm>

#include "sim/engine/visits.hpp"

namespace shoptwin {

Magazines::Magazines(FloorState& floor, CountedTools& counted, ComingWork& coming)
    : floor_(floor), counted_(counted), coming_(coming) {
  if (!is_used()) return;
  uses_.resize(floor.groups.size());
  place_loaded_copies();
}

bool Magazines::is_used() const {
  return floor_.has_sisters || std::ranges::any_of(floor_.shop.machines, &MachineGroup::keeps_tools);
}

void Magazines::place_loaded_copies() {
  std::vector<std::pair<Machine*, ToolId>> wanting;
  for (Machine* machine : floor_.machines) {
    for (const ToolId tool : machine->group->spec->loaded) {
      if (!machine->tools || !is_counted(tool)) continue;
      machine->tools->magazine.change(tool, -machine->tools->magazine.copies_of(tool));
      wanting.emplace_back(machine, tool);
    }
  }
  // Each machine gets a copy before any gets a sister.
  for (int copy = 0; !wanting.empty(); ++copy) {
    std::vector<std::pair<Machine*, ToolId>> served;
    for (const auto& [machine, tool] : wanting) {
      if (copy > floor_.shop.tools[tool].sisters || !counted_.has_in_store(floor_.book.pool_of(tool))) continue;
      bring_copy(*machine, tool);
      served.emplace_back(machine, tool);
    }
    wanting = std::move(served);
  }
}

void Magazines::bring_copy(Machine& machine, ToolId tool) {
  Copy* const copy = &counted_.fetch(machine, floor_.book.pool_of(tool));
  std::vector<Copy*>& copies = machine.tools->slots[tool].counted;
  copies.insert(std::ranges::upper_bound(copies, copy), copy);
  machine.tools->magazine.change(tool, 1);
}

void Magazines::take(Machine& machine, Lot& lot, Entry entry, Handover& last) {
  if (!machine.tools) return;
  MachineTools& tools = *machine.tools;
  if (!machine.group->spec->keeps_tools()) {
    for (const ToolId tool : std::vector(tools.magazine.removable())) {
      if (!lot.sheet->uses(tool)) take_out(machine, tool);
    }
  }
  tools.held_for = lot.sheet;
  tools.loading_time = hold(machine, lot, entry, last);
  count_lot(lot);
  if (entry == Entry::resuming && lot.sheet->has_sisters) resumed_.push_back(&machine);
}

Duration Magazines::hold(Machine& machine, const Lot& lot, Entry entry, Handover& last) {
  MachineTools& tools = *machine.tools;
  // The sisters of a lot that resumes are spares, since another such lot may need a copy to run at all.
  const bool takes_one_copy = entry == Entry::resuming && machine.pool == nullptr;
  for (const ToolNeed& need : lot.sheet->tools) {
    if (need.pockets == 0 || tools.slots[need.tool].holders++ > 0) continue;
    const int present = tools.magazine.copies_of(need.tool);
    const int most = takes_one_copy ? 1 : entry == Entry::following && present > 0 ? present : need.pockets;
    if (const int copies = hold_present(machine, need, most, last); copies > 0) lacks_.push_back({&need, copies});
  }
  const Duration time = load(machine, lot, entry == Entry::resuming, last);
  for (const ToolNeed& need : lot.sheet->tools) {
    if (need.pockets == 0) continue;
    tools.magazine.use(need.tool);
    const int copies = tools.magazine.copies_of(need.tool);
    tools.pockets_held += copies - std::exchange(tools.slots[need.tool].pockets_held, copies);
  }
  return time;
}

int Magazines::hold_present(Machine& machine, const ToolNeed& need, int most, Handover& last) {
  if (!is_counted(need.tool)) return need.pockets - machine.tools->magazine.copies_of(need.tool);
  const std::vector<Copy*>& present = machine.tools->slots[need.tool].counted;
  const int pool = floor_.book.pool_of(need.tool);
  const int wanted = std::min(most, count_of(present));
  for (int place = 0; place < wanted; ++place) {
    if (!present[place]->held && counted_.free_for(machine, pool) > 0) counted_.hold(*present[place], last);
  }
  return std::min(most - wanted, counted_.free_for(machine, pool));
}

Duration Magazines::load(Machine& machine, const Lot& lot, bool were_in_at_start, Handover& last) {
  MachineTools& tools = *machine.tools;
  const bool counts = !were_in_at_start && machine.group->spec->keeps_tools();
  int all_copies = 0;
  for (const Lack& lack : lacks_) all_copies += lack.copies;
  if (tools.magazine.pockets_short_for(all_copies) > 0) {
    std::vector<ToolId> unused = tools.magazine.removable();
    std::erase_if(unused, [&](ToolId tool) { return tools.slots[tool].holders > 0; });
    const Table<ToolId, int>& next_use = coming_.next_uses(machine, unused);
    for (const ToolId tool :
         tools.magazine.to_take_out(unused, all_copies, [&](ToolId one) { return next_use[one]; })) {
      if (counts) note_move(machine, lot, tool, -tools.magazine.copies_of(tool));
      take_out(machine, tool);
    }
  }
  Duration time{};
  for (const auto& [need, copies] : lacks_) {
    if (is_counted(need->tool)) {
      for (int copy = 0; copy < copies; ++copy) {
        bring_copy(machine, need->tool);
        hold_present(machine, *need, need->pockets, last);
      }
    } else {
      tools.magazine.change(need->tool, copies);
    }
    if (!counts) continue;
    note_move(machine, lot, need->tool, copies);
    if (floor_.in_window(floor_.now)) use_of(machine.group->id, need->tool).loads += copies;
    for (int copy = 0; copy < copies && machine.group->spec->tool_load_time; ++copy) {
      const SetupStep::Drawn one = lot.sheet->tool_load(*need, copy);
      time += floor_.draw(*one.time, key_for(lot.key ^ one.key, one.purpose));
    }
  }
  lacks_.clear();
  return time;
}

void Magazines::take_out(Machine& machine, ToolId tool) {
  MachineTools& tools = *machine.tools;
  for (Copy* copy : std::exchange(tools.slots[tool].counted, {})) copy->on = nullptr;
  tools.magazine.change(tool, -tools.magazine.copies_of(tool));
}

bool Magazines::hand_out_spares() {
  for (Machine* machine : std::exchange(resumed_, {})) {
    if (!machine->job) continue;
    const Lot& lot = *machine->lot();
    if (machine->tools->held_for != lot.sheet || lot.done_before(lot.setup) == 0) continue;
    Handover unused;
    for (const ToolNeed& need : lot.sheet->tools) {
      const int copies = need.pockets > 0 ? hold_present(*machine, need, need.pockets, unused) : 0;
      if (copies > 0) lacks_.push_back({&need, copies});
    }
    load(*machine, lot, true, unused);
  }
  return false;
}

void Magazines::give_back(Machine& machine) {
  if (machine.tools && machine.tools->held_for != nullptr)
    release(machine, *std::exchange(machine.tools->held_for, nullptr), machine.last_visit);
}

void Magazines::release(Machine& machine, const SetupSheet& sheet, int visit) {
  MachineTools& tools = *machine.tools;
  for (const ToolNeed& need : sheet.tools) {
    MachineTools::Slot& slot = tools.slots[need.tool];
    if (need.pockets == 0 || --slot.holders > 0) continue;
    tools.pockets_held -= std::exchange(slot.pockets_held, 0);
    for (Copy* copy : slot.counted) {
      if (copy->held) counted_.release(*copy, visit);
    }
  }
}

ToolUse& Magazines::use_of(GroupId group, ToolId tool) {
  uses_[group].resize(floor_.shop.tools.size());
  return uses_[group][tool];
}

void Magazines::count_lot(const Lot& lot) {
  if (!lot.sheet->group->keeps_tools() || !floor_.in_window(floor_.now)) return;
  for (const ToolNeed& need : lot.sheet->tools) ++use_of(lot.sheet->machine, need.tool).lots;
}

void Magazines::note_move(const Machine& machine, const Lot& lot, ToolId tool, int copies) {
  if (floor_.keep.timeline)
    floor_.result.tool_moves.push_back({occupancy_of(machine, lot, {floor_.now, floor_.now}), tool, copies});
}

void Magazines::finish() {
  Outcome& outcome = floor_.result.outcome;
  for (const GroupId group : uses_.ids()) {
    for (const ToolId tool : uses_[group].ids()) {
      const ToolUse& use = uses_[group][tool];
      if (use.lots > 0 || use.loads > 0) outcome.tool_uses.push_back({group, tool, use.lots, use.loads});
      outcome.machines[group].tool_loads += use.loads;
    }
  }
}

}  // namespace shoptwin
