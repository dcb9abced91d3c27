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

MachineState Stepper::state_with_lot(const Unit& unit) const {
  const bool waits_for_pallet = unit.work.chores.empty() && unit.inspection <= Inspection::due;
  if (waits_for_pallet && spec(unit).pool > 0) return state_of_empty_spindle(unit);
  const Lane& lane = waits_for_pallet ? unit.pallet : unit.work;
  if (lane.chores.empty() || (!runs_on(unit) && too_late(unit, now_))) return MachineState::held;
  if (lane.chores.front().crews.empty() || lane.person) return lane.chores.front().state;
  // Nobody has come, and in a moment it will be too late.
  return too_late(unit, now_ + kMinute, true) ? MachineState::held : MachineState::waiting_crew;
}

bool Stepper::nobody_is_there(const Unit& unit) const {
  const Lane& lane = unit.work.chores.empty() ? unit.pallet : unit.work;
  const People hands = unit.inspects_for != nullptr ? People() : people(*lane.chores.front().lot, unit.group);
  return !(spec(unit).crew.empty() && hands.crew.empty()) && !any_on_shift(spec(unit).crew) &&
         !any_on_shift(spec(unit).setup_crew) && !any_on_shift(hands.crew) && !any_on_shift(hands.setters);
}

void Stepper::end_unmanned_period(Unit& unit) {
  if (!unit.left_alone) return;
  ++unmanned_runs[unit.group.index()].first;
  unmanned_runs[unit.group.index()].second += minutes(now_ - std::exchange(unit.left_alone, std::nullopt)->from);
}

void Stepper::watch_unmanned_period(Unit& unit, MachineState state) {
  const MachineGroup& group = spec(unit);
  const auto is_manned = [&](Instant at) {
    const auto is_there = [&](CrewId crew) { return on_shift(crew, at); };
    return std::ranges::any_of(group.crew, is_there) || std::ranges::any_of(group.setup_crew, is_there);
  };
  if (now_ > shop_.warmup && !group.crew.empty() && !group.unlimited && belongs(unit) && open(group.calendar, now_) &&
      is_manned(now_ - kMinute) && !is_manned(now_)) {
    Instant back = now_;
    while (!is_manned(back)) back += kMinute;
    if (back - now_ > 60 * kMinute && back < shop_.horizon) unit.left_alone = {now_, back};
  }
  if (unit.left_alone && (!is_busy(state) || now_ == unit.left_alone->to)) end_unmanned_period(unit);
}

MachineState Stepper::state_of(const Unit& unit) const {
  if (runs_on(unit)) return state_with_lot(unit);
  if (!open(spec(unit).calendar, now_) || gone(unit)) return MachineState::closed;
  if (serviced(unit.group, unit.member)) return MachineState::maintenance;
  if (unit.repair > kNoTime) return MachineState::down;
  if (unit.lot != nullptr || !unit.lots.empty()) return state_with_lot(unit);
  int ahead = 0;
  for (const Unit& other : units_)
    ahead += other.group == unit.group && other.member < unit.member && is_free(other) && other.lots.empty() ? 1 : 0;
  std::vector<MachineState> states(ahead + 1, MachineState::idle);
  for (const Batch& lot : lots_) {
    if (waiting(lot) && planned(lot) == unit.group)
      states.push_back(lacks(lot, unit.group).value_or(MachineState::idle));
  }
  std::ranges::sort(states);
  return states[ahead];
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
    watch_unmanned_period(*unit, state);
    if (Lane& lane = unit->pallet;
        !lane.chores.empty() && able(*unit) && (lane.person || lane.chores.front().crews.empty())) {
      lane.chores.front().left -= kMinute;
      GroupOutcome& group = result.machines[unit->group];
      if (spec(*unit).pool > 0)
        (lane.chores.front().state == MachineState::setup ? group.station_setup : group.station_load) += counted;
    }
    if (is_busy(state) && !unit->work.chores.empty()) {
      unit->work.chores.front().left -= kMinute;
      if (unit->load)
        std::tie(unit->load->begun, unit->load->cycle_begun) = std::pair(true, unit->work.chores.front().in_cycle);
    }
    if (state == MachineState::down) unit->repair -= kMinute;
    const auto& failures = spec(*unit).failures;
    if (failures && (failures->on_open_clock ? state > MachineState::down : is_busy(state))) unit->up += kMinute;
  }
  for (const CrewId crew : shop_.crews.ids()) result.crews[crew].working += at_work(crew) * counted;
  for (Batch& lot : lots_) lot.prepared += lot.is_being_prepared ? kMinute : kNoTime;
  for (Replacement& one : replacements_) one.left -= one.running ? kMinute : kNoTime;
  for (const Piece& copy : copies_) {
    if (copy.held && copy.need.first) result.fixtures_held[copy.need.first] += counted;
  }
}

}  // namespace shoptwin
