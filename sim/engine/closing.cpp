#include "sim/engine/closing.hpp"

namespace shoptwin {

bool runs_past_closing(const FloorState& floor, const Machine& machine) {
  const Group& group = *machine.group;
  if (group.phase->open || group.spec->at_close == AtClose::pause || !machine.progress->cycle_begun) return false;
  if (machine.services > 0 || group.services > 0 || machine.health.is_down()) return false;
  const bool is_break = floor.phases[group.spec->whole_shifts].open;
  return machine.job && machine.job->task.crews() == nullptr && (is_break || group.spec->at_close == AtClose::finish);
}

bool fits(const Shop& shop, const Machine& machine, Instant from) {
  const MachineGroup& group = *machine.group->spec;
  const Calendar& calendar = shop.calendars[group.calendar];
  const Calendar& whole = shop.calendars[group.whole_shifts];
  // Loading and an attendant stop for breaks, and no cycle begins in one.
  const Instant limit = from + kLongestRun;
  Instant end = calendar.after(from, machine.progress->mean_loading, limit);
  if (const Duration cycle = machine.progress->mean_cycle; cycle > kNoTime) {
    const bool is_attended = group.attended && machine.lot()->sheet->staffing.crew != nullptr;
    end = is_attended ? calendar.after(end, cycle, limit) : calendar.next_open(end, limit) + cycle;
  }
  for (Calendar::Phase phase = whole.at(from); phase.open; phase = whole.at(phase.until)) {
    if (phase.until >= end) return true;
  }
  return false;
}

Instant latest_start(const FloorState& floor, const Machine& machine) {
  Instant fitting = floor.now;
  Instant too_late = std::min(floor.phases[machine.group->spec->whole_shifts].until, floor.now + kLongestRun);
  while (too_late - fitting > Duration(1)) {
    const Instant middle = fitting + (too_late - fitting) / 2;
    (fits(floor.shop, machine, middle) ? fitting : too_late) = middle;
  }
  return fitting;
}

void hold_back_what_does_not_fit(const FloorState& floor, Machine& machine, Job& job) {
  if (!must_fit(machine)) return;
  const bool may_begin = fits(floor.shop, machine, floor.now);
  if (may_begin != job.has_task()) std::swap(job.task, machine.progress->put_off);
  machine.progress->hold = may_begin ? Hold::none : Hold::shift;
}

}  // namespace shoptwin
