#include "sim/engine/resources/preparations.hpp"

#include <algorithm>

#include "sim/engine/pools/pallet_pool.hpp"

namespace shoptwin {

bool Preparations::is_set_up_for(const SetupSheet& sheet) const {
  const Group& group = floor_.groups[sheet.machine];
  return !group.spec->unlimited && std::ranges::any_of(group.members, [&](const Machine* machine) {
    if (machine->presence != Presence::there) return false;
    return machine->pool != nullptr ? machine->pool->is_set_up_for(sheet) : machine->set_up.kind == sheet.kind;
  });
}

std::optional<Blockage> Preparations::blocks(const Kit& kit) const {
  if (!kit.is_unprepared || is_set_up_for(*kit.sheet)) return std::nullopt;
  const bool needs_somebody = kit.sheet->preparation->crews != nullptr;
  return Blockage{Cause::preparation, static_cast<int>(kit.machine.index()),
                  needs_somebody ? MachineState::waiting_crew : MachineState::idle};
}

void Preparations::add(Lot& lot) {
  const Duration length = length_of(*lot.sheet->preparation, lot, 0, floor_);
  if (length == kNoTime) return;
  lot.preparation = &side_work_.add(*lot.sheet->preparation, length, lot);
  lot.preparation->lot = &lot;
  add_to_waiting(lot);
}

void Preparations::add_to_waiting(Lot& lot) {
  RankedLots& line = waiting_[crews_of(lot)].try_emplace(lot.sheet->unprepared_kit, &Lot::rank).first->second;
  lot.preparation->seat = line.add(&lot, floor_.now);
}

void Preparations::take_from_waiting(Lot& lot) {
  const auto lines = waiting_.find(crews_of(lot));
  const auto line = lines->second.find(lot.sheet->unprepared_kit);
  line->second.remove(lot.preparation->seat, floor_.now);
  if (line->second.first(floor_.now) == nullptr) lines->second.erase(line);
  if (lines->second.empty()) waiting_.erase(lines);
}

void Preparations::drop(Lot& lot) {
  if (std::erase(running_[lot.sheet->machine], &lot) == 0) take_from_waiting(lot);
  side_work_.drop(*std::exchange(lot.preparation, nullptr));
}

void Preparations::pause_in(const Group& group) {
  std::erase_if(running_[group.id], [&](Lot* lot) {
    if (!side_work_.is_shift_over(*lot->preparation) && !is_set_up_for(*lot->sheet)) return false;
    side_work_.pause(*lot->preparation);
    add_to_waiting(*lot);
    return true;
  });
}

void Preparations::pause_some(bool shifts_may_have_ended) {
  if (shifts_may_have_ended) {
    for (const Group& group : floor_.groups) pause_in(group);
  } else {
    for (const Group* group : floor_.changed_groups) pause_in(*group);
  }
}

bool Preparations::start_some() {
  for (;;) {
    Lot* best = nullptr;
    for (auto& [crews, lines] : waiting_) {
      if (!side_work_.could_start(crews)) continue;
      for (auto& [kit, line] : lines) {
        Lot* const lot = line.first(floor_.now);
        if ((best == nullptr || goes_before(lot->rank, best->rank, floor_.now)) && !is_set_up_for(*lot->sheet))
          best = lot;
      }
    }
    if (best == nullptr) return !waiting_.empty();
    take_from_waiting(*best);
    side_work_.start(*best->preparation);
    running_[best->sheet->machine].push_back(best);
  }
}

}  // namespace shoptwin
