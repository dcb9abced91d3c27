// A pallet pool's station and spindle.
#include <algorithm>

#include "tests/sim/stepper/stepper.hpp"

namespace shoptwin {

bool Stepper::station_is_free(const Unit& unit) {
  return !unit.station_busy && (unit.at_station != nullptr ||
                                std::ranges::any_of(unit.trays, [](const Tray& one) { return one.loads.empty(); }));
}

std::optional<int> Stepper::next_pool_load(const Batch& lot) const {
  const int size = part(lot).pieces_per_load(plan(lot)[lot.setup].clamping);
  const int there = lot.come ? *lot.come - (lot.pieces - to_do(lot, lot.setup)) : to_do(lot, lot.setup) + lot.lost;
  const int pieces = std::min(there - lot.taken, size);
  return !lot.come || pieces == size ? std::optional(pieces) : std::nullopt;
}

bool Stepper::any_side_set_up(const Unit& unit, const Batch& lot) const {
  const SetUpFor setup = setup_for(lot, unit.group);
  return std::ranges::any_of(
      unit.trays, [&](const Tray& tray) { return std::ranges::count(tray.sides, setup, &Side::set_up) > 0; });
}

const Stepper::Tray* Stepper::tray_set_up(const Unit& unit, const Batch& lot) const {
  const SetUpFor setup = setup_for(lot, unit.group);
  const Tray* best = nullptr;
  for (const Tray& tray : unit.trays) {
    if (is_open_tombstone(unit) ? &tray != unit.at_station : !tray.loads.empty()) continue;
    const bool suits =
        std::ranges::any_of(tray.sides, [&](const Side& one) { return !one.loaded && one.set_up == setup; });
    if (suits && (best == nullptr || tray.freed < best->freed)) best = &tray;
  }
  return best;
}

bool Stepper::carries_fixture(const Tray& tray, const Batch& lot) const {
  return (tray.fixture != nullptr ? tray.fixture->need.first : FixtureId()) == fixture(lot);
}

std::optional<MachineState> Stepper::lacks_in_pool(const Unit& unit, const Batch& lot) const {
  const bool set_up = tray_set_up(unit, lot) != nullptr;
  if (unit.at_station != nullptr) {
    const People hands = people(lot, unit.group);
    const bool loads = spec(unit).load_time.mean() > kNoTime ||
                       (fixture(lot) && shop_.fixtures[fixture(lot)].load_time.mean() > kNoTime);
    const std::vector<CrewId> first = !set_up && changeover(lot, unit.group, {}, true) > kNoTime ? hands.setters
                                      : loads                                                    ? hands.crew
                                              : std::vector<CrewId>();
    if (!carries_fixture(*unit.at_station, lot) || (!first.empty() && !any_on_shift(first))) return MachineState::idle;
  } else if (fixture(lot) && free_copies({fixture(lot), {}}, true) == 0) {
    return MachineState::waiting_fixture;
  }
  int taken = 0;
  for (const ToolId tool : shop_.tools.ids()) {
    if (resident(unit.group, tool) || in_use(unit, tool)) {
      taken += copies_in(unit, tool);
    } else if (contains(tools(lot, lot.setup), tool)) {
      taken += pockets(tool);
      if (shop_.tools[tool].count && free_copies({{}, tool}, true) == 0) return MachineState::waiting_tool;
    }
  }
  if (taken > spec(unit).magazine.value_or(taken)) return MachineState::waiting_tool;
  return lacks_skill(lot, unit.group, set_up) ? std::optional(MachineState::waiting_crew) : std::nullopt;
}

std::pair<int, int> Stepper::place_in_pool(const Unit& unit, const Batch& lot) const {
  const auto is_needed = [&](const Side& side) {
    return std::ranges::any_of(unit.lots, [&](const Batch* other) {
      return next_pool_load(*other) != 0 && side.set_up == setup_for(*other, unit.group);
    });
  };
  const bool in_store =
      std::ranges::any_of(copies_, [&](const Piece& c) { return c.need.first == fixture(lot) && c.on == nullptr; });
  const bool spares_a_move = fixture(lot) && (!in_store || shop_.fixtures[fixture(lot)].mount_time.mean() > kNoTime);
  const Tray* tray = unit.at_station != nullptr ? unit.at_station : tray_set_up(unit, lot);
  if (tray == nullptr) {
    tray = &*std::ranges::min_element(unit.trays, {}, [&](const Tray& one) {
      return std::tuple(!one.loads.empty(), !(spares_a_move && carries_fixture(one, lot)),
                        std::ranges::any_of(one.sides, is_needed), one.freed);
    });
  }
  const auto side = std::ranges::min_element(tray->sides, {}, [&](const Side& one) {
    return std::tuple(one.loaded, one.set_up != setup_for(lot, unit.group), is_needed(one), one.set_up.has_value());
  });
  return {tray - unit.trays.data(), carries_fixture(*tray, lot) ? side - tray->sides.begin() : 0};
}

std::vector<Stepper::Batch*> Stepper::begun_to_load(GroupId group, bool further, bool* in_sequence) {
  std::vector<Batch*> lots;
  for (const Unit& unit : units_) {
    for (Batch* lot : unit.lots) {
      if (unit.group != group || !is_free(unit) || next_pool_load(*lot) <= 0 || lacks_in_pool(unit, *lot)) continue;
      if (further == (any_side_set_up(unit, *lot) && tray_set_up(unit, *lot) == nullptr)) lots.push_back(lot);
    }
  }
  std::ranges::sort(lots, {}, &Batch::turn);
  for (Batch* lot : lots) {
    if (!lot->was_listed && !next_in_sequence(group)) continue;
    if (in_sequence != nullptr) *in_sequence = true;
    return {lot};
  }
  return lots;
}

void Stepper::mount(Unit& unit, Tray& tray, const Batch& lot) {
  if (tray.fixture != nullptr) std::exchange(tray.fixture, nullptr)->on = nullptr;
  if (fixture(lot)) tray.fixture = &take_copy(unit, {fixture(lot), {}}, false);
  tray.sides.resize(fixture(lot) ? shop_.fixtures[fixture(lot)].faces : 1);
  for (Side& side : tray.sides) side.set_up.reset();
}

void Stepper::begin_in_pool(Batch& lot, GroupId group, bool resumes) {
  Unit* unit = best_unit(lot, group);
  for (Unit& one : units_) {
    if (resumes && one.group == group && belongs(one) &&
        std::pair(one.lots.size(), one.member) < std::pair(unit->lots.size(), unit->member))
      unit = &one;
  }
  lot.was_listed = !resumes && next_in_sequence(group);
  std::tie(lot.on_machine, lot.on, lot.pool, lot.turn, lot.resumed) = std::tuple(true, group, unit, ++turns_, resumes);
  unit->lots.push_back(&lot);
  if (resumes) {
    std::tie(lot.queued, lot.ranked_pieces) = std::pair(now_, lot.pieces);
    Tray& tray = unit->trays[unit->lots.size() - 1];
    mount(*unit, tray, lot);
    tray.sides[0] = {setup_for(lot, group), part(lot).family};
    provide_tools(*unit, lot, Coming::resuming);
    free_unused_copies(*unit);
  } else {
    load_pallet(lot);
  }
  if (resumes || !spec(*unit).first_piece || !unit->at_station->loads.back().changed_over)
    send_transfer_batches(lot, lot.pieces - to_do(lot, lot.setup), false);
  move_all_on();
}

void Stepper::load_pallet(Batch& lot) {
  Unit& unit = *lot.pool;
  const auto [number, face] = place_in_pool(unit, lot);
  Tray& tray = unit.trays[number];
  const bool has_fixture = carries_fixture(tray, lot);
  if (!has_fixture) mount(unit, tray, lot);
  if (tray.fixture != nullptr) tray.fixture->held = true;
  Side& side = tray.sides[face];
  const bool changes_over = side.set_up != setup_for(lot, unit.group);
  Duration length = provide_tools(unit, lot, changes_over ? Coming::changing_over : Coming::following);
  if (changes_over) length += changeover(lot, unit.group, side.family, has_fixture);
  if (changes_over && now_ >= shop_.warmup) ++result.machines[unit.group].setups;
  side = {setup_for(lot, unit.group), part(lot).family, true};
  const int pieces = next_pool_load(lot).value_or(0);
  tray.loads.push_back({&lot, pieces, changes_over, lot.taken == 0 && !lot.resumed});
  lot.taken += pieces;
  ++lot.loads_out;
  std::tie(unit.at_station, unit.station_busy, unit.pallet.next_since) = std::tuple(&tray, true, now_);
  unit.lot = &lot;
  add(unit, unit.pallet.chores, MachineState::setup, length, people(lot, unit.group).setters);
  std::ranges::copy(loading(unit, pieces), std::back_inserter(unit.pallet.chores));
  unit.lot = nullptr;
}

bool Stepper::fill_up_pools() {
  std::vector<Batch*> lots;
  for (const GroupId group : shop_.machines.ids())
    std::ranges::copy(begun_to_load(group, true), std::back_inserter(lots));
  const auto tombstone = std::ranges::find_if(units_, is_open_tombstone);
  if (!lots.empty()) {
    load_pallet(*std::ranges::min(lots, {}, [&](const Batch* lot) { return rank_on(*lot, {{lot->on, lot->pool}}); }));
  } else if (tombstone != units_.end()) {
    tombstone->ready.push_back(std::exchange(tombstone->at_station, nullptr));
  } else {
    return false;
  }
  move_all_on();
  return true;
}

void Stepper::begin_cycle(Unit& unit) {
  unit.in_cycle = unit.ready.front();
  unit.ready.pop_front();
  std::deque<Chore>& chores = unit.work.chores;
  const ToolId in_spindle = unit.spindle;
  // It is listed twice: first as `fit` foresees it, and then as it is.
  for (const bool as_mean : {true, false}) {
    chores.clear();
    unit.spindle = in_spindle;
    for (Carried& load : unit.in_cycle->loads) {
      unit.lot = load.lot;
      if (&load == &unit.in_cycle->loads.front())
        add(unit, chores, MachineState::load, spec(unit).pallet_change_time.mean(), {});
      if (load.changed_over)
        add(unit, chores, MachineState::setup, spec(unit).prove_out_time.mean(), people(*load.lot, unit.group).setters);
      if (load.is_first) list_lot_time(unit);
      std::ranges::copy(cycle(unit, load.passing = load.pieces, as_mean, !as_mean), std::back_inserter(chores));
    }
    if (as_mean) unit.load = {0, 0, kNoTime, total(chores)};
  }
  for (Chore& chore : chores) chore.in_cycle = true;
  unit.lot = nullptr;
  unit.work.next_since = now_;
}

bool Stepper::move_pool_on(Unit& unit) {
  if (unit.station_busy && unit.pallet.chores.empty()) {
    unit.station_busy = false;
    unit.pallet = {};
    if (unit.at_station->loads.size() == unit.at_station->sides.size())
      unit.ready.push_back(std::exchange(unit.at_station, nullptr));
    return true;
  }
  for (Batch* lot : unit.lots) {
    if (lot->loads_out > 0 || next_pool_load(*lot) != 0) continue;
    std::erase(unit.lots, lot);
    send_transfer_batches(*lot, lot->pieces, true);
    return true;
  }
  if (!unit.work.chores.empty() || unit.inspection != Inspection::none) return false;
  if (Tray* tray = std::exchange(unit.in_cycle, nullptr)) {
    unit.cut = std::exchange(tray->loads, {});
    tray->freed = now_;
    for (Side& side : tray->sides) side.loaded = false;
    free_unused_copies(unit);
    unit.load.reset();
    unit.work = {};
    return true;
  }
  for (Carried& load : unit.cut) {
    if (!spec(unit).first_piece || !std::exchange(load.changed_over, false)) continue;
    std::tie(unit.inspection, unit.asked, unit.inspected) = std::tuple(Inspection::asked, now_, load.lot);
    return true;
  }
  for (const Carried& load : unit.cut) {
    Batch& lot = *load.lot;
    lot.pieces -= load.pieces - load.passing;
    lot.lost += load.pieces - load.passing;
    lot.good += load.passing;
    if (--lot.loads_out > 0 || next_pool_load(lot) != 0)
      send_transfer_batches(lot, lot.pieces - to_do(lot, lot.setup) + lot.good, false);
  }
  if (!std::exchange(unit.cut, {}).empty()) return true;
  if (unit.ready.empty()) return false;
  begin_cycle(unit);
  return true;
}

MachineState Stepper::state_of_empty_spindle(const Unit& unit) const {
  if (unit.station_busy)
    return unit.pallet.person || unit.pallet.chores.front().crews.empty() ? MachineState::held
                                                                          : MachineState::waiting_crew;
  MachineState state = MachineState::idle;
  for (const Batch* lot : unit.lots) {
    if (next_pool_load(*lot) > 0) state = std::min(state, lacks_in_pool(unit, *lot).value_or(state));
  }
  return state == MachineState::idle ? MachineState::held : state;
}

}  // namespace shoptwin
