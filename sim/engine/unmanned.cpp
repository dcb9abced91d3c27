#include "sim/engine/unmanned.hpp"

#include <algorithm>

#include "sim/engine/pools/pallet_pool.hpp"

namespace shoptwin {
namespace {

Stop stop_for_want_of_people(const Machine& machine) {
  const SetupStep* const step = machine.awaited_step();
  // Without a step, a lot could not even start without somebody.
  if (step == nullptr || step->state == MachineState::setup) return {UnmannedEnd::changeover};
  if (step->is_loading()) return {machine.loader() != nullptr ? UnmannedEnd::pallets : UnmannedEnd::loading};
  if (step->kind == StepKind::replacement) return {UnmannedEnd::worn_tool, static_cast<int>(step->tool.index())};
  return {UnmannedEnd::attendant};
}

}  // namespace

Stop UnmannedPeriodWatch::stop_of(const Machine& machine) {
  const MachineState state = machine.ledger.state();
  if (state == MachineState::down) return {UnmannedEnd::down};
  if (state < MachineState::down) return {UnmannedEnd::closed};
  if (machine.pool != nullptr && !machine.job && machine.pool->limit_when_left) return *machine.pool->limit_when_left;
  if (state == MachineState::waiting_crew) return stop_for_want_of_people(machine);
  if (state == MachineState::waiting_fixture) return {UnmannedEnd::fixture, machine.awaited_subject};
  if (state == MachineState::waiting_tool) return {UnmannedEnd::tool, machine.awaited_subject};
  const Hold hold = state == MachineState::held ? machine.progress->held_for : Hold::none;
  return {hold == Hold::inspection ? UnmannedEnd::inspection
          : hold == Hold::shift    ? UnmannedEnd::closed
          : hold == Hold::station  ? UnmannedEnd::loading
                                   : UnmannedEnd::no_work};
}

Calendar::Phase UnmannedPeriodWatch::people_at(const MachineGroup& group, Instant at) const {
  Calendar::Phase all{.open = false, .until = kNever};
  for (const std::vector<CrewId>* crews : {&group.crew, &group.setup_crew}) {
    for (const CrewId crew : *crews) {
      const Calendar::Phase shift = floor_.shop.calendars[floor_.shop.crews[crew].calendar].at(at);
      all.open = all.open || shift.open;
      all.until = std::min(all.until, shift.until);
    }
  }
  return all;
}

Period UnmannedPeriodWatch::next_period(const Machine& machine, Instant limit) {
  const MachineGroup& group = *machine.group->spec;
  if (machine.index >= count_of(machines_)) machines_.resize(floor_.machines.size());
  Watched& watched = machines_[machine.index];
  if (watched.periods == nullptr) {
    std::vector<CalendarId> shifts;
    for (const std::vector<CrewId>* crews : {&group.crew, &group.setup_crew}) {
      for (const CrewId crew : *crews) shifts.push_back(floor_.shop.crews[crew].calendar);
    }
    watched.periods = &periods_.try_emplace({group.calendar, shifts}, Periods{{}, floor_.shop.warmup}).first->second;
  }
  auto& [found, at] = *watched.periods;
  while (watched.next == found.size() && at < limit) {
    const Calendar::Phase people = people_at(group, at);
    const Instant left = at = people.until;
    // A period counts only if it begins in the window, with people leaving a machine that is open.
    if (!people.open || left == kNever) continue;
    for (Calendar::Phase next; at < floor_.last_instant && !(next = people_at(group, at)).open;) at = next.until;
    if (at - left > kLongestBreak && at < floor_.last_instant && floor_.shop.calendars[group.calendar].at(left).open)
      found.push_back({left, at});
  }
  return watched.next < found.size() ? found[watched.next] : Period{kNever, kNever};
}

void UnmannedPeriodWatch::count(const Machine& machine, Period period, Stop stop, Instant stopped) {
  ++machines_[machine.index].next;
  if (machine.member >= machine.group->spec->count_at(period.from)) return;
  sums_.resize(floor_.groups.size());
  std::vector<UnmannedPeriods>& sums = sums_[machine.group->id];
  auto sum =
      std::ranges::find_if(sums, [&](const auto& one) { return one.end == stop.end && one.subject == stop.subject; });
  if (sum == sums.end()) sum = sums.insert(sum, {machine.group->id, stop.end, stop.subject});
  ++sum->periods;
  sum->length += period.to - period.from;
  sum->ran += stopped - period.from;
}

Instant UnmannedPeriodWatch::note_stop(const Machine& machine, Period span) {
  // A supplier's machines come and go with their lots, and the search for one order's time has no use for the figure.
  if (machine.group->spec->unlimited || floor_.schedule.alone) return kNever;
  for (;;) {
    const Period period = next_period(machine, span.to);
    if (period.from >= span.to) return std::min(period.from, machines_[machine.index].periods->searched_until);
    if (period.to <= span.from) {
      count(machine, period, {UnmannedEnd::ran_through}, period.to);
    } else {
      count(machine, period, stop_of(machine), std::max(period.from, span.from));
    }
  }
}

void UnmannedPeriodWatch::finish() {
  for (const Group& group : floor_.groups) {
    if (group.spec->unlimited || floor_.schedule.alone || !can_be_left_alone(floor_.shop, *group.spec)) continue;
    for (const Machine* machine : group.members) {
      // It has not stopped in any period that is left. A horizon says nothing of how the last would have ended.
      for (Period period; (period = next_period(*machine, floor_.now)).from < floor_.now;) {
        const bool is_over = period.to <= floor_.now;
        if (!is_over && floor_.now == floor_.last_instant) break;
        count(*machine, period, {is_over ? UnmannedEnd::ran_through : UnmannedEnd::no_work},
              std::min(period.to, floor_.now));
      }
    }
  }
  for (std::vector<UnmannedPeriods>& sums : sums_) {
    std::ranges::sort(sums, {}, [](const UnmannedPeriods& one) { return std::pair(one.end, one.subject); });
    std::ranges::copy(sums, std::back_inserter(floor_.result.outcome.unmanned_periods));
  }
}

}  // namespace shoptwin
