#include "sim/floor/accounting.hpp"

#include <algorithm>

namespace shoptwin {
namespace {

constexpr std::size_t kMostStretches = 30'000'000;

}  // namespace

void Accounting::book_stretch(Machine& machine, Instant to) {
  const MachineState state = machine.ledger.state_;
  const Instant began = std::exchange(machine.ledger.since_, to);
  Lot* const lot = machine.job ? machine.job->lot : nullptr;
  if (lot == nullptr && machine.group->spec->unlimited) return;
  if (lot != nullptr && lot->keeps_account) book_to_lot(machine, *machine.job, {began, to});
  if (floor_.keep.timeline) book_to_timeline(machine, lot, {began, to});

  const Instant from = std::max(began, floor_.shop.warmup);
  if (from >= to) return;
  Outcome& outcome = floor_.result.outcome;
  outcome.machines[machine.group->id].states[static_cast<std::size_t>(state)] += to - from;
  if (is_busy(state) && machine.person()) outcome.crews[machine.person()].working += to - from;
  if (is_busy(state) && floor_.keep.accounts) book_to_days(machine, {from, to});
}

void Accounting::book_to_lot(const Machine& machine, const Job& job, Period span) {
  if (machine.ledger.state_ == MachineState::waiting_crew) return book_wait_for_people(job, span);
  Cause cause = Cause::working;
  // A supplier's nights and weekends are part of its lead time.
  if (machine.ledger.state_ == MachineState::closed && !machine.group->spec->unlimited) cause = Cause::closed;
  if (machine.ledger.state_ == MachineState::maintenance) cause = Cause::maintenance;
  if (machine.ledger.state_ == MachineState::down) cause = Cause::down;
  charge(job.lot->account, cause, static_cast<int>(machine.group->id.index()), span.to - span.from);
}

void Accounting::book_wait_for_people(const Job& job, Period span) {
  while (span.from < span.to) {
    int blamed = kNobodyOnShift;
    Instant until = span.to;
    for (const CrewId crew : *job.task.crews()) {
      const Calendar::Phase shift = floor_.shop.calendars[floor_.shop.crews[crew].calendar].at(span.from);
      until = std::min(until, shift.until);
      if (shift.open && blamed == kNobodyOnShift) blamed = static_cast<int>(crew.index());
    }
    charge(job.lot->account, Cause::crew, blamed, until - span.from);
    span.from = until;
  }
}

void Accounting::book_to_days(Machine& machine, Period span) {
  std::vector<Duration>& days = floor_.result.busy_by_day[machine.group->id];
  while (day_ends_.empty() || day_ends_.back() < span.to) {
    day_ends_.push_back(floor_.shop.clock.midnight(count_of(day_ends_) + 1));
  }
  if (day_ends_[machine.ledger.day_] <= span.from) {
    machine.ledger.day_ = static_cast<int>(
        std::upper_bound(day_ends_.begin() + machine.ledger.day_, day_ends_.end(), span.from) - day_ends_.begin());
  }
  for (;; ++machine.ledger.day_) {
    if (count_of(days) <= machine.ledger.day_) days.resize(machine.ledger.day_ + 1);
    const Instant until = std::min(span.to, day_ends_[machine.ledger.day_]);
    days[machine.ledger.day_] += until - std::exchange(span.from, until);
    if (until == span.to) return;
  }
}

void Accounting::book_to_timeline(Machine& machine, const Lot* lot, Period span) {
  std::vector<Stretch>& timeline = floor_.result.timeline;
  Stretch stretch{span.from, span.to, machine.member};
  stretch.machine = machine.group->id.index() & 0xffffU;
  stretch.state = machine.ledger.state_;
  if (lot != nullptr) {
    stretch.order = lot->order->source;
    stretch.number = lot->order->named ? lot->number : lot->order->number;
    stretch.setup = static_cast<std::uint32_t>(lot->setup) & 0xfffU;
  }
  if (machine.ledger.last_stretch_ >= 0) {
    Stretch& last = timeline[machine.ledger.last_stretch_];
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
  machine.ledger.last_stretch_ = count_of(timeline);
  timeline.push_back(stretch);
}

void Accounting::finish() {
  const Shop& shop = floor_.shop;
  Outcome& outcome = floor_.result.outcome;
  outcome.end = floor_.now;
  outcome.window = std::max(kNoTime, floor_.now - shop.warmup);
  for (Group& group : floor_.groups) {
    for (Machine* machine : group.members) book(*machine, floor_.now);
    outcome.setups += outcome.machines[group.id].setups;
    outcome.cost += hours(outcome.machines[group.id].busy()) * group.spec->hourly_rate;
  }
  for (const ToolId id : shop.tools.ids()) {
    outcome.cost += static_cast<double>(outcome.tools_replaced[id]) * shop.tools[id].price;
  }
  for (const CrewId id : shop.crews.ids()) {
    if (floor_.schedule.alone) break;
    const Crew& crew = shop.crews[id];
    outcome.crews[id].on_shift = shop.calendars[crew.calendar].open_time({shop.warmup, floor_.now}) * crew.count;
  }
}

}  // namespace shoptwin
