#include "sim/floor/accounting.hpp"

#include <algorithm>

namespace shoptwin {
namespace {

constexpr std::size_t kMostStretches = 30'000'000;

}  // namespace

void Accounting::book_stretch(Machine& machine, Instant to) {
  const MachineState state = machine.state;
  const Instant began = std::exchange(machine.state_since, to);
  if (machine.lot == nullptr && machine.group->spec->unlimited) return;
  if (machine.lot != nullptr && machine.lot->keeps_account) book_to_lot(machine, to - began);
  if (floor_.keep.timeline) book_to_timeline(machine, {began, to});

  const Instant from = std::max(began, floor_.shop.warmup);
  if (from >= to) return;
  Outcome& outcome = floor_.result.outcome;
  outcome.machines[machine.group->id].states[static_cast<std::size_t>(state)] += to - from;
  if (!floor_.keep.accounts && !machine.person) return;
  if (is_busy(state) && machine.person) outcome.crews[machine.person].working += to - from;
  if (!floor_.keep.accounts) return;
  if (is_busy(state)) book_to_days(machine, {from, to});
  if (is_busy(state) || state == MachineState::down) {
    machine.active_from = std::min(machine.active_from, from);
    machine.active_to = to;
    machine.active += to - from;
  }
}

void Accounting::book_to_lot(const Machine& machine, Duration length) {
  int subject = static_cast<int>(machine.group->id.index());
  Cause cause = Cause::working;
  if (machine.state == MachineState::closed) cause = Cause::closed;
  if (machine.state == MachineState::maintenance) cause = Cause::maintenance;
  if (machine.state == MachineState::down) cause = Cause::down;
  if (machine.state == MachineState::waiting_crew) {
    cause = Cause::crew;
    subject = static_cast<int>(machine.task.crews->front().index());
  }
  charge(machine.lot->account, cause, subject, length);
}

void Accounting::book_to_days(Machine& machine, Period span) {
  std::vector<Duration>& days = floor_.result.busy_by_day[machine.group->id];
  while (day_ends_.empty() || day_ends_.back() < span.to) {
    day_ends_.push_back(floor_.shop.clock.midnight(count_of(day_ends_) + 1));
  }
  if (day_ends_[machine.day] <= span.from) {
    machine.day = static_cast<int>(std::upper_bound(day_ends_.begin() + machine.day, day_ends_.end(), span.from) -
                                   day_ends_.begin());
  }
  for (;; ++machine.day) {
    if (count_of(days) <= machine.day) days.resize(machine.day + 1);
    const Instant until = std::min(span.to, day_ends_[machine.day]);
    days[machine.day] += until - std::exchange(span.from, until);
    if (until == span.to) return;
  }
}

void Accounting::book_to_timeline(Machine& machine, Period span) {
  std::vector<Stretch>& timeline = floor_.result.timeline;
  Stretch stretch{span.from, span.to, machine.member};
  stretch.machine = machine.group->id.index() & 0xffffU;
  stretch.state = machine.state;
  if (const Lot* lot = machine.lot; lot != nullptr) {
    stretch.order = lot->order->source;
    stretch.number = lot->order->named ? lot->number : lot->order->number;
    stretch.setup = static_cast<std::uint32_t>(lot->setup) & 0xfffU;
  }
  if (machine.last_stretch >= 0) {
    Stretch& last = timeline[machine.last_stretch];
    if (last.end == span.from && last.state == stretch.state && last.order == stretch.order &&
        last.number == stretch.number && last.setup == stretch.setup) {
      last.end = span.to;
      return;
    }
  }
  if (timeline.size() == kMostStretches) {
    floor_.result.timeline_cut = true;
    return;
  }
  machine.last_stretch = count_of(timeline);
  timeline.push_back(stretch);
}

void Accounting::end_active_period(Machine& machine) {
  if (machine.active == kNoTime) return;
  const Lead mine{{std::exchange(machine.active_from, kNever), machine.active_to},
                  std::exchange(machine.active, kNoTime),
                  machine.group->id};
  if (machine.group->spec->unlimited) return;
  // The leads never overlap. Lift those that reach into this period, and lay down again whichever is longer.
  overlapped_.clear();
  for (; !leads_.empty() && leads_.back().span.to > mine.span.from; leads_.pop_back())
    overlapped_.push_back(leads_.back());
  const auto lay = [&](const Lead& lead, Instant from, Instant to) {
    if (from < to) leads_.push_back({{from, to}, lead.active, lead.group});
  };
  Instant from = mine.span.from;
  for (auto other = overlapped_.rbegin(); other != overlapped_.rend(); ++other) {
    const bool longer = other->active > mine.active || (other->active == mine.active && other->group <= mine.group);
    const Instant kept_from = longer ? other->span.from : std::max(other->span.from, mine.span.to);
    if (!longer) lay(*other, other->span.from, mine.span.from);
    if (kept_from >= other->span.to) continue;
    lay(mine, from, std::min(kept_from, mine.span.to));
    lay(*other, kept_from, other->span.to);
    from = other->span.to;
  }
  lay(mine, from, mine.span.to);
}

void Accounting::finish() {
  const Shop& shop = floor_.shop;
  Outcome& outcome = floor_.result.outcome;
  outcome.end = floor_.now;
  outcome.window = std::max(kNoTime, floor_.now - shop.warmup);
  for (Group& group : floor_.groups) {
    for (Machine* machine : group.members) {
      book(*machine, floor_.now);
      end_active_period(*machine);
    }
    outcome.setups += outcome.machines[group.id].setups;
    outcome.cost += hours(outcome.machines[group.id].busy()) * group.spec->hourly_rate;
  }
  for (const Lead& lead : leads_) outcome.machines[lead.group].bottleneck += lead.span.to - lead.span.from;
  for (const ToolId id : shop.tools.ids()) {
    outcome.cost += static_cast<double>(outcome.tools_replaced[id]) * shop.tools[id].price;
  }
  for (const CrewId id : shop.crews.ids()) {
    const Crew& crew = shop.crews[id];
    outcome.crews[id].on_shift = shop.calendars[crew.calendar].open_time({shop.warmup, floor_.now}) * crew.count;
  }
}

}  // namespace shoptwin
