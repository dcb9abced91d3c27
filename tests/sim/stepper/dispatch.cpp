// Which lot starts, and on which machine.
#include <algorithm>

#include "planner/model/mean_times.hpp"
#include "planner/model/plan_rules.hpp"
#include "tests/sim/stepper/stepper.hpp"

namespace shoptwin {

std::string Stepper::recipe(const Batch& lot) const {
  const OperationId step = plan(lot)[lot.setup].cuts[0].operation;
  const std::string& named = part(lot).operations[step].recipe;
  return named.empty() ? part(lot).name + "/" + part(lot).operations[step].name : named;
}

Stepper::SetUpFor Stepper::setup_for(const Batch& lot, GroupId group) const {
  Setup there = plan(lot)[lot.setup];
  there.machine = group;
  return std::pair(terms(lot).part, there);
}

bool Stepper::set_up_for(const Unit& unit, const Batch& lot) const {
  if (spec(unit).charge) return unit.recipe == recipe(lot);
  return spec(unit).pool > 0 ? tray_set_up(unit, lot) != nullptr : unit.set_up == setup_for(lot, unit.group);
}

std::optional<MachineState> Stepper::lacks(const Batch& lot, GroupId group) const {
  if (awaits_preparation(lot))
    return people(lot, group).setters.empty() ? MachineState::idle : MachineState::waiting_crew;
  std::vector<std::optional<MachineState>> in_pools;
  bool set_up = false;
  for (const Unit& unit : units_) {
    if (unit.group != group || !takes_new_lots(unit)) continue;
    if (spec(unit).pool > 0) in_pools.push_back(lacks_in_pool(unit, lot));
    set_up = set_up || set_up_for(unit, lot);
  }
  if (!in_pools.empty()) return contains(in_pools, std::nullopt) ? std::nullopt : in_pools.front();
  if (fixture(lot) && free_copies({fixture(lot), {}}) == 0) return MachineState::waiting_fixture;
  if (std::ranges::any_of(needs(lot, group), [&](const Need& need) { return free_copies(need) == 0; }))
    return MachineState::waiting_tool;
  return lacks_skill(lot, group, set_up) ? std::optional(MachineState::waiting_crew) : std::nullopt;
}

std::optional<std::pair<const Stepper::Batch*, int>> Stepper::next_in_sequence(GroupId group) const {
  const std::vector<std::pair<const Batch*, int>> rest = rest_of_sequence(group);
  return rest.empty() ? std::nullopt : std::optional(rest.front());
}

std::vector<std::pair<const Stepper::Batch*, int>> Stepper::rest_of_sequence(GroupId group) const {
  std::vector<std::pair<const Batch*, int>> rest;
  const auto& sequences = run_.scenario().dispatching.sequence;
  if (sequences.empty()) return rest;
  std::map<OrderSetup, int> listed;
  for (const OrderSetup& turn : sequences[group]) {
    const int number = listed[turn]++;
    // Of a lot and its copies, the last made is the furthest on.
    const Batch& lot = *std::find_if(lots_.rbegin(), lots_.rend(),
                                     [&](const Batch& one) { return one.order == turn.order && one.number == number; });
    if (lot.setup < turn.setup || (lot.setup == turn.setup && !begun(lot))) rest.emplace_back(&lot, turn.setup);
  }
  return rest;
}

bool Stepper::has_room(GroupId group, const Batch& lot) const {
  if (const auto next = next_in_sequence(group); next && (group != planned(lot) || *next != std::pair(&lot, lot.setup)))
    return false;
  if (shop_.machines[group].unlimited) return open(shop_.machines[group].calendar, now_) && !serviced(group, 0);
  return std::ranges::any_of(units_, [&](const Unit& unit) { return unit.group == group && takes_new_lots(unit); });
}

std::vector<GroupId> Stepper::groups_open_to(const Batch& lot) const {
  std::vector<GroupId> groups{planned(lot)};
  const auto& sequences = run_.scenario().dispatching.sequence;
  const bool pinned = plan(lot)[lot.setup].fixed ||
                      (!sequences.empty() && contains(sequences[planned(lot)], OrderSetup{lot.order, lot.setup}));
  if (!shop_.alternates_free || pinned || unprepared(lot) || now_ < lot.queued + shop_.alternate_after) return groups;
  for (const GroupId group : shop_.machines.ids()) {
    if (group == planned(lot) || !has_room(group, lot) ||
        !part(lot).operations[plan(lot)[lot.setup].cuts[0].operation].option_on(group))
      continue;
    if (shop_.machines[group].charge && has_room(planned(lot), lot)) continue;
    Plan other = plan(lot);
    other[lot.setup].machine = group;
    if (check_plan(part(lot), run_.shop(), other).empty()) groups.push_back(group);
  }
  return groups;
}

std::vector<Stepper::Batch*> Stepper::charge_led_by(const Batch& lot, GroupId group) {
  const Charge charge = shop_.machines[group].charge.value_or(Charge());
  std::vector<Batch*> alike;
  for (Batch& other : lots_) {
    if (waiting(other) && recipe(other) == recipe(lot) && contains(groups_open_to(other), group) &&
        !lacks(other, group))
      alike.push_back(&other);
  }
  std::ranges::sort(alike, {}, [&](const Batch* one) { return rank(*one, false); });
  if (alike.empty() || alike.front() != &lot) return {};
  std::vector<Batch*> in;
  int pieces = 0;
  bool is_ready = false;
  for (Batch* other : alike) {
    const bool fits = pieces + to_do(*other, other->setup) <= charge.pieces;
    if (fits || in.empty()) pieces += to_do(*in.emplace_back(other), other->setup);
    is_ready = is_ready || !fits || pieces == charge.pieces || other->queued + charge.wait <= now_;
  }
  return is_ready ? in : std::vector<Batch*>();
}

std::vector<GroupId> Stepper::groups_with_room(const Batch& lot) {
  std::vector<GroupId> groups = groups_open_to(lot);
  std::erase_if(groups, [&](GroupId group) {
    if (!has_room(group, lot) || lacks(lot, group)) return true;
    const auto is_its_pool = [&](const MachineGroup& one) { return one.pool > 0 && one.inspector() == group; };
    if (lot.come && lot.comes_from_pool && !shop_.machines[group].unlimited &&
        std::ranges::any_of(shop_.machines, is_its_pool))
      return true;
    bool in_sequence = false;
    begun_to_load(group, false, &in_sequence);
    return in_sequence || (shop_.machines[group].pool > 0 && !next_pool_load(lot)) ||
           (shop_.machines[group].charge && charge_led_by(lot, group).empty());
  });
  return groups;
}

Stepper::Unit* Stepper::best_unit(const Batch& lot, GroupId group) {
  const auto rank = [&](const Unit& one) {
    const bool is_pool = spec(one).pool > 0;
    const bool can = takes_new_lots(one) && !(is_pool && lacks_in_pool(one, lot));
    const bool by_changeover =
        can && waiting(lot) && run_.scenario().dispatching.rule == DispatchRule::least_changeover;
    return std::tuple(
        one.lot != nullptr, !can, by_changeover ? changeover_on(lot, group, &one) : kNoTime, !set_up_for(one, lot),
        std::ranges::count_if(one.trays, [](const Tray& tray) { return !tray.loads.empty(); }), one.freed);
  };
  Unit* best = nullptr;
  for (Unit& one : units_) {
    if (!spec(one).unlimited && one.group == group && (best == nullptr || rank(one) < rank(*best))) best = &one;
  }
  return best;
}

Duration Stepper::time_on(const Batch& lot, GroupId group) {
  const Unit* unit = best_unit(lot, group);
  if (run_.scenario().dispatching.rule == DispatchRule::least_changeover) return changeover_on(lot, group, unit);
  if (shop_.machines[group].pool > 0) {
    // The spindle's mean time is taken from the planner, whose tests compare it with the simulation.
    const CompiledSetup setup(part(lot), shop_, setup_for(lot, group)->second);
    const int pieces = to_do(lot, lot.setup);
    const MeanLotTime mean =
        mean_lot_time(setup, pieces, set_up_for(*unit, lot) ? Entry::following : Entry::changing_over);
    return changeover_on(lot, group, unit) + std::min(pieces, load_size(lot, group)) * setup.mean_loading() +
           from_seconds(mean.work_s + mean.inspection_s);
  }
  Unit trial = unit != nullptr ? *unit : Unit{group, 0};
  Batch copy = lot;
  trial.lot = &copy;
  trial.resumes = false;
  trial.has_fixture = has_fixture_of(unit, lot);
  trial.tool_loading = mean_tool_loading(lot, group, unit);
  list_for_lot(trial);
  // When the last pallet is loaded, and the last cycle ends.
  Duration loaded = total(trial.work.chores);
  Duration done = loaded;
  const FixtureId fixture = part(lot).fixture_of(plan(lot)[lot.setup].clamping);
  const bool overlaps = spec(trial).pallets > 1 && (!fixture || shop_.fixtures[fixture].count > 1);
  for (int left = to_do(lot, lot.setup); left > 0; left -= load_size(lot, group)) {
    int pieces = std::min(left, load_size(lot, group));
    loaded = (overlaps ? loaded : done) + total(loading(trial, pieces));
    done = std::max(done, loaded) + total(cycle(trial, pieces, true, true));
  }
  if (const auto& first = spec(trial).first_piece; first && trial.inspection == Inspection::due)
    done += std::lround(minutes(first->time.mean()) / shop_.machines[first->inspector].efficiency) * kMinute;
  return done;
}

bool Stepper::start_inspection() {
  std::vector<Unit*> asking;
  for (Unit& unit : units_) {
    if (unit.inspection == Inspection::asked) asking.push_back(&unit);
  }
  std::ranges::sort(asking, {}, [](const Unit* one) { return std::tuple(one->asked, one->group, one->member); });
  for (Unit* held : asking) {
    const FirstPiece first = spec(*held).first_piece.value_or(FirstPiece());
    const MachineGroup& group = shop_.machines[first.inspector];
    Unit* unit = nullptr;
    for (Unit& one : units_) {
      if (one.group == first.inspector && is_free(one) && (unit == nullptr || one.freed < unit->freed)) unit = &one;
    }
    if (group.unlimited && open(group.calendar, now_) && !serviced(first.inspector, 0))
      unit = &units_.emplace_back(Unit{first.inspector, count_of(units_)});
    if (unit == nullptr) continue;
    held->inspection = Inspection::under_way;
    std::tie(unit->lot, unit->inspects_for, unit->listed, unit->pallets) =
        std::tuple(held->lot != nullptr ? held->lot : held->inspected, held, true, 1);
    add(*unit, unit->work.chores, MachineState::run, first.time.mean(),
        group.attended ? group.crew : std::vector<CrewId>());
    unit->work.next_since = now_;
    move_all_on();
    return true;
  }
  return false;
}

bool Stepper::start_best_lot() {
  Batch* best = nullptr;
  LotRank best_rank;
  for (Batch& lot : lots_) {
    std::vector<std::pair<GroupId, const Unit*>> places;
    if (waiting(lot)) {
      for (const GroupId group : groups_with_room(lot)) places.emplace_back(group, best_unit(lot, group));
    } else if (lot.on_machine && !finished(lot) && contains(begun_to_load(lot.on, false), &lot)) {
      places.emplace_back(lot.on, lot.pool);
    }
    if (places.empty()) continue;
    const LotRank own = rank_on(lot, places);
    if (best == nullptr || own < best_rank) std::tie(best, best_rank) = std::pair(&lot, own);
  }
  if (best == nullptr) return false;
  if (best->on_machine) {
    load_pallet(*best);
    move_all_on();
    return true;
  }
  const std::vector<GroupId> groups = groups_with_room(*best);
  const auto time = [&](GroupId group) { return time_on(*best, group); };
  start(*best, groups[0] == planned(*best) ? groups[0] : std::ranges::min(groups, {}, time), false);
  return true;
}

void Stepper::start(Batch& lot, GroupId group, bool resumes) {
  if (shop_.machines[group].pool > 0) return begin_in_pool(lot, group, resumes);
  std::vector<Batch*> lots = shop_.machines[group].charge && !resumes ? charge_led_by(lot, group) : std::vector{&lot};
  Unit* unit = best_unit(lot, group);
  if (unit == nullptr) unit = &units_.emplace_back(Unit{group, count_of(units_)});
  const Need fixture{part(lot).fixture_of(plan(lot)[lot.setup].clamping), {}};
  unit->pallets = std::min(spec(*unit).pallets, (to_do(lot, lot.setup) - 1) / load_size(lot, group) + 1);
  if (fixture.first) unit->pallets = std::min(unit->pallets, shop_.fixtures[fixture.first].count);
  unit->has_fixture = has_fixture_of(unit, lot);
  int kept = 0;
  for (Piece& copy : copies_) {
    if (copy.on == unit && copy.need.first && (copy.need != fixture || ++kept > unit->pallets)) copy.on = nullptr;
  }
  if (fixture.first) take_copy(*unit, fixture);
  unit->awaits_fixtures = fixture.first && unit->pallets > 1;
  if (unit->awaits_fixtures) short_of_fixtures_.emplace_back(unit, std::exchange(unit->pallets, 1));
  for (Batch* one : lots) std::tie(one->on_machine, one->on) = std::pair(true, group);
  unit->lot = &lot;
  unit->company.assign(lots.begin() + 1, lots.end());
  unit->resumes = resumes;
  unit->listed = unit->loads_may_begin = false;
  unit->taken = unit->good = 0;
  const Coming coming = resumes ? Coming::resuming : set_up_for(*unit, lot) ? Coming::following : Coming::changing_over;
  unit->tool_loading = provide_tools(*unit, lot, coming);
  if (resumes) short_of_sisters_.push_back(unit);
  if (!resumes && !set_up_for(*unit, lot) && now_ >= shop_.warmup) ++result.machines[group].setups;
  move_all_on();
}

}  // namespace shoptwin
