#include <algorithm>

#include "tests/sim/stepper/stepper.hpp"

namespace shoptwin {

void Stepper::fail_or_repair(Unit& unit) {
  const auto& failures = spec(unit).failures;
  if (!failures || unit.up < failures->between.mean() || (spec(unit).unlimited && unit.lot == nullptr)) return;
  unit.up = kNoTime;
  unit.repair = failures->repair.mean();
  if (now_ >= shop_.warmup) ++result.machines[unit.group].failures;
}

std::vector<CrewId> Stepper::wanted(const Unit& unit, const Lane& lane) const {
  if (lane.chores.empty() || !able(unit) || (&lane == &unit.work && too_late(unit, now_))) return {};
  return lane.chores.front().crews;
}

void Stepper::assign_people() {
  std::vector<std::pair<Unit*, Lane*>> asking;
  for (Unit& unit : units_) {
    const auto suits = [&](const Lane& lane, CrewId person) { return contains(wanted(unit, lane), person); };
    Lane& work = unit.work;
    Lane& pallet = unit.pallet;
    if (!suits(work, work.person) && !suits(pallet, pallet.person) &&
        (suits(work, pallet.person) || suits(pallet, work.person)))
      std::swap(work.person, pallet.person);
    for (Lane* lane : {&work, &pallet}) {
      if (!suits(*lane, lane->person) || !open(shop_.crews[lane->person].calendar, now_)) lane->person = {};
      if (!lane->person && !wanted(unit, *lane).empty()) asking.emplace_back(&unit, lane);
    }
  }
  std::ranges::sort(asking, {}, [&](const auto& one) {
    const auto [unit, lane] = one;
    return std::tuple(-priority(unit->lot->order), lane->next_since, unit->group, unit->member, lane == &unit->pallet);
  });
  for (const auto& [unit, lane] : asking) {
    for (const CrewId crew : lane->chores.front().crews) {
      int at_work = 0;
      for (const Unit& other : units_)
        at_work += (other.work.person == crew ? 1 : 0) + (other.pallet.person == crew ? 1 : 0);
      if (open(shop_.crews[crew].calendar, now_) && at_work < shop_.crews[crew].count && !lane->person)
        lane->person = crew;
    }
  }
}

MachineState Stepper::state_with_lot(const Unit& unit) const {
  const bool waits_for_pallet = unit.work.chores.empty() && unit.inspection <= Inspection::due;
  const Lane& lane = waits_for_pallet ? unit.pallet : unit.work;
  if (lane.chores.empty() || (!runs_on(unit) && too_late(unit, now_))) return MachineState::held;
  if (lane.chores.front().crews.empty() || lane.person) return lane.chores.front().state;
  // Nobody has come, and in a moment it will be too late.
  return too_late(unit, now_ + kMinute, true) ? MachineState::held : MachineState::waiting_crew;
}

bool Stepper::nobody_is_there(const Unit& unit) const {
  const auto on_shift = [&](CrewId crew) { return open(shop_.crews[crew].calendar, now_); };
  return !spec(unit).crew.empty() && std::ranges::none_of(spec(unit).crew, on_shift) &&
         std::ranges::none_of(spec(unit).setup_crew, on_shift);
}

MachineState Stepper::state_of(const Unit& unit) const {
  if (runs_on(unit)) return state_with_lot(unit);
  if (!open(spec(unit).calendar, now_)) return MachineState::closed;
  if (serviced(unit.group, unit.member)) return MachineState::maintenance;
  if (unit.repair > kNoTime) return MachineState::down;
  if (unit.lot != nullptr) return state_with_lot(unit);
  int ahead = 0;
  for (const Unit& other : units_)
    ahead += other.group == unit.group && other.member < unit.member && is_free(other) ? 1 : 0;
  for (const bool fixture : {true, false}) {
    for (const Batch& lot : lots_) {
      if (!waiting(lot) || planned(lot) != unit.group || !lacks(lot, fixture) || (!fixture && lacks(lot, true)))
        continue;
      if (ahead-- == 0) return fixture ? MachineState::waiting_fixture : MachineState::waiting_tool;
    }
  }
  return MachineState::idle;
}

void Stepper::pass_a_minute() {
  const Duration counted = now_ >= shop_.warmup ? kMinute : kNoTime;
  std::vector<std::pair<Unit*, MachineState>> states;
  for (Unit& unit : units_) {
    if (unit.lot != nullptr || !spec(unit).unlimited) states.emplace_back(&unit, state_of(unit));
  }
  for (const auto& [unit, state] : states) {
    result.machines[unit->group].states[static_cast<std::size_t>(state)] += counted;
    if (is_busy(state) && (runs_on(*unit) || nobody_is_there(*unit))) result.machines[unit->group].unmanned += counted;
    for (const Lane* lane : {&unit->work, &unit->pallet}) {
      if (lane->person) result.crews[lane->person].working += counted;
    }
    if (Lane& lane = unit->pallet;
        !lane.chores.empty() && able(*unit) && (lane.person || lane.chores.front().crews.empty()))
      lane.chores.front().left -= kMinute;
    if (is_busy(state) && !unit->work.chores.empty()) {
      unit->work.chores.front().left -= kMinute;
      if (unit->load)
        std::tie(unit->load->begun, unit->load->cycle_begun) = std::pair(true, unit->work.chores.front().in_cycle);
    }
    if (state == MachineState::down) unit->repair -= kMinute;
    const auto& failures = spec(*unit).failures;
    if (failures && (failures->on_open_clock ? state > MachineState::down : is_busy(state))) unit->up += kMinute;
  }
  for (const Piece& copy : copies_) {
    if (copy.held && copy.need.first) result.fixtures_held[copy.need.first] += counted;
  }
}

}  // namespace shoptwin
