#include "sim/engine/opening_hours.hpp"

#include <algorithm>

namespace shoptwin {

OpeningHours::OpeningHours(FloorState& floor)
    : floor_(floor), changes_(floor.groups.size()), followers_(floor.phases.size()) {
  for (Group& group : floor.groups) {
    const MachineGroup& spec = *group.spec;
    followers_[spec.calendar].push_back(&group);
    if (spec.at_close != AtClose::pause && spec.whole_shifts != spec.calendar)
      followers_[spec.whole_shifts].push_back(&group);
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

void OpeningHours::touch_all(Group& group) {
  floor_.touch(group);
  for (Machine* machine : group.members) floor_.touch(*machine);
}

void OpeningHours::change_calendar(CalendarId id) {
  for (Group* group : followers_[id]) touch_all(*group);
  const auto has_it = [&](CrewId person) { return person && floor_.shop.crews[person].calendar == id; };
  for (Machine* machine : floor_.machines) {
    if (has_it(machine->person()) || (machine->loader() != nullptr && has_it(machine->loader()->person)))
      floor_.touch(*machine);
  }
  const Calendar::Phase phase = floor_.phases[id] = floor_.shop.calendars[id].at(floor_.now);
  if (phase.until != kNever) floor_.clock.set(phase.until, {Event::Kind::calendar, static_cast<int>(id.index())});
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
  group.next_service = changes.empty() ? kNever : changes.back().at;
  if (changes.empty()) return;
  floor_.clock.set(group.next_service, {Event::Kind::maintenance, static_cast<int>(group.id.index())});
}

}  // namespace shoptwin
