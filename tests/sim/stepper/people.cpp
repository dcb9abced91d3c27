// Who is needed for what, and who works where.
#include <algorithm>

#include "tests/sim/stepper/stepper.hpp"

namespace shoptwin {

Stepper::People Stepper::people(const Batch& lot, GroupId id) const {
  const MachineGroup& group = shop_.machines[id];
  People hands{group.crew, group.setup_crew};
  for (const Cut& cut : plan(lot)[lot.setup].cuts) {
    const Operation& operation = part(lot).operations[cut.operation];
    if (!operation.crew.empty()) std::tie(hands.crew, hands.names_crew) = std::pair(operation.crew, true);
    if (!operation.setup_crew.empty())
      std::tie(hands.setters, hands.names_setters) = std::pair(operation.setup_crew, true);
    hands.count = std::max(hands.count, operation.people);
  }
  if (!hands.names_setters && !group.has_own_setup_crew) hands.setters = hands.crew;
  if (group.attended) hands.attendants = hands.crew;
  return hands;
}

bool Stepper::any_on_shift(const std::vector<CrewId>& crews) const {
  return std::ranges::any_of(crews, [&](CrewId crew) { return on_shift(crew, now_); });
}

bool Stepper::lacks_skill(const Batch& lot, GroupId group, bool set_up) const {
  const People hands = people(lot, group);
  if (hands.names_setters && !set_up) return !any_on_shift(hands.setters);
  return hands.names_crew && !any_on_shift(hands.crew);
}

bool Stepper::unprepared(const Batch& lot) const {
  Duration all{};
  for (const Cut& cut : plan(lot)[lot.setup].cuts) all += part(lot).operations[cut.operation].prepare_time.mean();
  return lot.prepared < all;
}

bool Stepper::awaits_preparation(const Batch& lot) const {
  return waiting(lot) && unprepared(lot) && std::ranges::none_of(units_, [&](const Unit& unit) {
           if (unit.group != planned(lot) || spec(unit).unlimited || !belongs(unit)) return false;
           return spec(unit).pool > 0 ? any_side_set_up(unit, lot) : set_up_for(unit, lot);
         });
}

int Stepper::at_work(CrewId crew) const {
  auto count =
      std::ranges::count(lots_, crew, &Batch::preparer) + std::ranges::count(replacements_, crew, &Replacement::person);
  for (const Unit& unit : units_) {
    for (const Lane* lane : {&unit.work, &unit.pallet})
      count += (lane->person == crew ? 1 : 0) + std::ranges::count(lane->helpers, crew);
  }
  return static_cast<int>(count);
}

CrewId Stepper::somebody(const std::vector<CrewId>& crews) const {
  for (const CrewId crew : crews) {
    if (any_on_shift({crew}) && at_work(crew) < shop_.crews[crew].count_at(now_)) return crew;
  }
  return {};
}

std::vector<CrewId> Stepper::wanted(const Unit& unit, const Lane& lane) const {
  if (lane.chores.empty() || !able(unit) || (&lane == &unit.work && too_late(unit, now_))) return {};
  return lane.chores.front().crews;
}

void Stepper::sort_out_hands(Unit& unit) {
  const auto suits = [&](const Lane& lane, CrewId person) { return contains(wanted(unit, lane), person); };
  Lane& work = unit.work;
  Lane& pallet = unit.pallet;
  const bool may_swap = unit.lot != nullptr && unit.inspects_for == nullptr && people(*unit.lot, unit.group).count == 1;
  if (may_swap && !suits(work, work.person) && !suits(pallet, pallet.person) &&
      (suits(work, pallet.person) || suits(pallet, work.person)))
    std::swap(work.person, pallet.person);
  for (Lane* lane : {&work, &pallet}) {
    const auto stays = [&](CrewId person) { return suits(*lane, person) && keeps_working(person); };
    const int needed = lane->chores.empty() ? 0 : lane->chores.front().people;
    if (needed == 1) lane->helpers.clear();
    if (stays(lane->person) && count_of(lane->helpers) == needed - 1 && std::ranges::all_of(lane->helpers, stays))
      continue;
    lane->person = {};
    lane->helpers.clear();
  }
}

void Stepper::assign_people() {
  pause_side_work();
  std::vector<std::pair<Unit*, Lane*>> asking;
  for (Unit& unit : units_) {
    sort_out_hands(unit);
    for (Lane* lane : {&unit.work, &unit.pallet}) {
      if (!lane->person && !wanted(unit, *lane).empty()) asking.emplace_back(&unit, lane);
    }
  }
  std::ranges::sort(asking, {}, [&](const auto& one) {
    const auto [unit, lane] = one;
    return std::tuple(-priority(lane->chores.front().lot->order), lane->next_since, unit->group, unit->member,
                      lane == &unit->pallet);
  });
  for (const auto& [unit, lane] : asking) {
    const Chore& chore = lane->chores.front();
    lane->person = somebody(chore.crews);
    while (lane->person && count_of(lane->helpers) + 1 < chore.people) {
      if (!lane->helpers.emplace_back(somebody(chore.crews))) lane->person = {};
    }
    if (!lane->person) lane->helpers.clear();
  }
  start_side_work();
}

void Stepper::end_side_work() {
  std::erase_if(replacements_, [&](const Replacement& one) {
    if (one.left > kNoTime) return false;
    *one.edge = {};
    count_replacement(one.tool);
    return true;
  });
}

void Stepper::pause_side_work() {
  for (Batch& lot : lots_) {
    if (!lot.is_being_prepared || (awaits_preparation(lot) && (!lot.preparer || keeps_working(lot.preparer)))) continue;
    lot.is_being_prepared = false;
    lot.preparer = {};
  }
  for (Replacement& one : replacements_) {
    if (one.person && !keeps_working(one.person)) std::tie(one.running, one.person) = std::pair(false, CrewId());
  }
}

void Stepper::start_side_work() {
  std::vector<Batch*> lots = lots_so_far();
  std::erase_if(lots, [&](const Batch* lot) { return lot->is_being_prepared || !awaits_preparation(*lot); });
  std::ranges::sort(lots, {}, [&](const Batch* lot) { return rank(*lot, false); });
  for (Batch* lot : lots) {
    const std::vector<CrewId> setters = people(*lot, planned(*lot)).setters;
    lot->preparer = somebody(setters);
    lot->is_being_prepared = lot->preparer || setters.empty();
  }
  for (Replacement& one : replacements_) {
    if (one.running) continue;
    one.person = somebody(one.crews);
    one.running = one.person || one.crews.empty();
    one.begun = one.begun || one.running;
  }
}

}  // namespace shoptwin
