#include "sim/engine/opening_hours.hpp"

#include <algorithm>

#include "sim/engine/pools/pallet_pool.hpp"

namespace shoptwin {

OpeningHours::OpeningHours(FloorState& floor)
    : floor_(floor), changes_(floor.groups.size()), followers_(floor.phases.size()), watchers_(floor.phases.size()) {
  for (Group& group : floor.groups) {
    const MachineGroup& spec = *group.spec;
    followers_[spec.calendar].push_back(&group);
    if (spec.at_close != AtClose::pause && spec.whole_shifts != spec.calendar)
      followers_[spec.whole_shifts].push_back(&group);
    if (spec.pool == 0) continue;
    watch(group, &spec.crew);
    watch(group, &spec.setup_crew);
  }
  for (std::size_t number = 0; floor.book.uses().skills && number < floor.book.kits().size(); ++number) {
    const Kit& kit = floor.book.kits()[number];
    if (kit.sheet == nullptr || !kit.sheet->staffing.is_skill()) continue;
    watch(floor.groups[kit.machine], kit.sheet->staffing.crew);
    watch(floor.groups[kit.machine], kit.sheet->staffing.setup_crew);
  }
  for (const CalendarId id : floor.phases.ids()) change_calendar(id);
  for (Group& group : floor.groups) {
    for (const Maintenance& service : group.spec->maintenance) {
      changes_[group.id].push_back({service.period.from, service.member, 1});
      changes_[group.id].push_back({service.period.to, service.member, -1});
    }
    std::ranges::sort(changes_[group.id], std::greater(), &Change::at);
    change_maintenance(group);
  }
}

void OpeningHours::watch(Group& group, const std::vector<CrewId>* crews) {
  if (crews == nullptr) return;
  for (const CrewId crew : *crews) {
    std::vector<Group*>& watchers = watchers_[floor_.shop.crews[crew].calendar];
    if (!contains(watchers, &group)) watchers.push_back(&group);
  }
}

void OpeningHours::touch_all(Group& group) {
  floor_.touch(group);
  for (Machine* machine : group.members) floor_.touch(*machine);
}

void OpeningHours::change_calendar(CalendarId id) {
  for (Group* group : followers_[id]) touch_all(*group);
  for (Group* group : watchers_[id]) floor_.touch(*group);
  const auto has_it = [&](CrewId person) { return floor_.shop.crews[person].calendar == id; };
  const auto is_concerned = [&](const Job& job) {
    return job.person && (has_it(job.person) || std::ranges::any_of(job.helpers, has_it));
  };
  for (Machine* machine : floor_.machines) {
    if (machine->job &&
        (is_concerned(*machine->job) || (machine->loader() != nullptr && is_concerned(*machine->loader()))))
      floor_.touch(*machine);
  }
  Calendar::Phase& phase = floor_.phases[id] = floor_.shop.calendars[id].at(floor_.now);
  // No machine runs ahead past the end of its person's phase, and none may past a change in that person's crew.
  for (const Crew& crew : floor_.shop.crews) {
    if (crew.absences.any() && crew.calendar == id)
      phase.until = std::min(phase.until, crew.absences.next_change_after(floor_.now));
  }
  if (phase.until != kNever) floor_.clock.set(phase.until, {Event::Kind::calendar, static_cast<int>(id.index())});
}

void OpeningHours::change_count(Group& group) const {
  const int count = group.spec->count_at(floor_.now);
  for (Machine* machine : group.members) {
    if (machine->member < count) {
      if (std::exchange(machine->presence, Presence::there) == Presence::absent) --machine->services;
    } else if (machine->presence == Presence::there) {
      machine->presence = Presence::leaving;
      const bool has_lots = machine->pool != nullptr ? !machine->pool->begun.empty() : machine->job.has_value();
      if (!has_lots) machine->go_if_leaving();
    }
  }
}

void OpeningHours::change_maintenance(Group& group) {
  touch_all(group);
  std::vector<Change>& changes = changes_[group.id];
  for (; !changes.empty() && changes.back().at <= floor_.now; changes.pop_back()) {
    const Change& change = changes.back();
    if (!change.member) group.services += change.by;
    // An order that is alone in the shop has no machines in the groups that it does not visit.
    if (change.member && !group.members.empty()) group.members[*change.member]->services += change.by;
  }
  if (group.spec->absences.any()) change_count(group);
  group.next_service =
      std::min(changes.empty() ? kNever : changes.back().at, group.spec->absences.next_change_after(floor_.now));
  if (group.next_service == kNever) return;
  floor_.clock.set(group.next_service, {Event::Kind::maintenance, static_cast<int>(group.id.index())});
}

}  // namespace shoptwin
