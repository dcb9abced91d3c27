#include "sim/engine/accounting.hpp"

#include <algorithm>

namespace shoptwin {

[[gnu::noinline]] void Accounting::book_stretch(Machine& machine, Instant to) {
  const MachineState state = machine.ledger.state_;
  const Instant began = std::exchange(machine.ledger.since_, to);
  const Lot* const lot = machine.lot();
  if (lot == nullptr && machine.group->spec->unlimited) return;
  if (lot != nullptr && floor_.books_costs) book_machine_cost(floor_, machine, {began, to});
  if (machine.progress) {
    if (machine.is_station) return book_station(machine, {began, to});
    // A pool has several lots at once, and PoolAccounts books their time.
    if (machine.job && machine.pool == nullptr) book_to_lots(machine, *machine.job, {began, to});
  } else if (machine.job && lot->keeps_account) {
    book_to_lot(machine, *machine.job->lot, {began, to});
  }
  if (floor_.keep.timeline) timeline_.add(machine, lot, state, {began, to});

  const Instant from = std::max(began, floor_.shop.warmup);
  if (from >= to) return;
  book_to_figures(machine, to - from);
  Ledger& ledger = machine.ledger;
  if (!is_busy(state)) {
    if (to > ledger.unwatched_until_) ledger.unwatched_until_ = watch_.note_stop(machine, {from, to});
    return;
  }
  if (floor_.keep.accounts) book_to_days(machine, {from, to});
  if (ledger.is_unmanned_ || to > ledger.same_people_until_ || machine.past_closing) book_unmanned(machine, {from, to});
  // The timeline must see each stretch.
  if (!floor_.keep.timeline)
    ledger.sums_until_ = std::min(ledger.same_people_until_, floor_.keep.accounts ? day_ends_[ledger.day_] : kNever);
}

void Accounting::book_station(const Machine& station, Period span) {
  if (!station.job) return;
  const MachineState state = station.ledger.state_;
  if (floor_.keep.timeline) station_timeline_.add(station, station.lot(), state, span);
  const Duration time = span.to - std::max(span.from, floor_.shop.warmup);
  if (time <= kNoTime || !is_busy(state)) return;
  Outcome& outcome = floor_.result.outcome;
  GroupOutcome& group = outcome.machines[station.group->id];
  (state == MachineState::setup ? group.station_setup : group.station_load) += time;
  if (const CrewId person = station.person()) outcome.crews[person].working += time;
}

void Accounting::hand_on_sum(Machine& machine) {
  const Duration time = std::exchange(machine.ledger.summed_, kNoTime);
  if (time == kNoTime) return;
  if (machine.ledger.is_unmanned_) floor_.result.outcome.machines[machine.group->id].unmanned += time;
  if (!floor_.keep.accounts) return;
  floor_.result.by_day[machine.group->id][machine.ledger.day_].busy += time;
  if (machine.job && machine.job->lot->keeps_account)
    charge(machine.job->lot->account, Cause::working, static_cast<int>(machine.group->id.index()), time);
}

void Accounting::hand_on_steady_loads(Machine& machine) {
  const int loads = std::exchange(machine.ledger.steady_loads_, 0);
  const SteadyLoad& load = machine.steady_load;
  auto& states = floor_.result.outcome.machines[machine.group->id].states;
  states[static_cast<std::size_t>(MachineState::load)] += loads * (load.loading + load.pallet_change);
  states[static_cast<std::size_t>(MachineState::tool_change)] += loads * load.tool_changes;
  states[static_cast<std::size_t>(MachineState::run)] += loads * load.cutting;
  if (OwnCost* cost = floor_.books_costs ? own_cost_of(floor_, *machine.lot()) : nullptr)
    cost->add_machine_time(*machine.group->spec, Activity::work, seconds(loads * (load.loading + load.cycle)));
}

void Accounting::see_who_is_there(Machine& machine, Instant at) {
  hand_on_sum(machine);
  const MachineGroup& group = *machine.group->spec;
  Ledger& ledger = machine.ledger;
  const Staffing& staffing = machine.lot()->sheet->staffing;
  const bool has_own_people = staffing.is_skill() && !(machine.progress && machine.progress->inspects_for != nullptr);
  const std::vector<CrewId>* const own_crew = has_own_people ? staffing.crew : nullptr;
  ledger.is_unmanned_ = !group.crew.empty() || own_crew != nullptr;
  ledger.same_people_until_ = kNever;
  for (const auto* crews : {&group.crew, &group.setup_crew, own_crew, has_own_people ? staffing.setup_crew : nullptr}) {
    if (crews == nullptr) continue;
    for (const CrewId crew : *crews) {
      const Calendar::Phase shift = floor_.phase_at(floor_.shop.crews[crew].calendar, at);
      ledger.same_people_until_ = std::min(ledger.same_people_until_, shift.until);
      if (shift.open) ledger.is_unmanned_ = false;
    }
  }
}

void Accounting::book_unmanned(Machine& machine, Period span) {
  while (span.from < span.to) {
    if (span.from >= machine.ledger.same_people_until_) see_who_is_there(machine, span.from);
    const Instant until = std::min(span.to, machine.ledger.same_people_until_);
    if (machine.ledger.is_unmanned_ || machine.past_closing)
      floor_.result.outcome.machines[machine.group->id].unmanned += until - span.from;
    span.from = until;
  }
}

void Accounting::book_to_lots(const Machine& machine, const Job& job, Period span) {
  // The time of an inspection is booked at the machine that waits for it.
  if (machine.progress->inspects_for == nullptr) book_to_lot(machine, *job.lot, span);
  for (Lot* lot : machine.progress->company) book_to_lot(machine, *lot, span);
}

void Accounting::book_to_lot(const Machine& machine, Lot& lot, Period span) {
  if (!lot.keeps_account) return;
  if (Resource* awaited = blamed_[static_cast<std::size_t>(machine.ledger.state_)])
    return awaited->book_wait(machine, span, lot.account);
  const auto [cause, subject] = cause_on(machine);
  charge(lot.account, cause, static_cast<int>(subject.index()), span.to - span.from);
}

std::pair<Cause, GroupId> Accounting::cause_on(const Machine& machine) {
  Cause cause = Cause::working;
  GroupId subject = machine.group->id;
  if (machine.ledger.state_ == MachineState::held) {
    const Hold hold = machine.progress->held_for;
    cause = hold == Hold::transfer_batch ? Cause::transfer_batch
            : hold == Hold::shift        ? Cause::shift
                                         : Cause::inspection;
    if (hold == Hold::inspection) subject = machine.group->spec->inspector();
  }
  // A supplier's nights and weekends are part of its lead time.
  if (machine.ledger.state_ == MachineState::closed && !machine.group->spec->unlimited) cause = Cause::closed;
  if (machine.ledger.state_ == MachineState::maintenance) cause = Cause::maintenance;
  if (machine.ledger.state_ == MachineState::down) cause = Cause::down;
  return {cause, subject};
}

void Accounting::book_to_days(Machine& machine, Period span) {
  hand_on_sum(machine);
  std::vector<DayTime>& days = floor_.result.by_day[machine.group->id];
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
    const Duration time = until - std::exchange(span.from, until);
    days[machine.ledger.day_].busy += time;
    if (machine.past_closing) days[machine.ledger.day_].past_closing += time;
    if (until == span.to) return;
  }
}

void Accounting::finish() {
  const Shop& shop = floor_.shop;
  Outcome& outcome = floor_.result.outcome;
  outcome.end = floor_.now;
  outcome.window = std::max(kNoTime, floor_.now - shop.warmup);
  for (Group& group : floor_.groups) {
    for (Machine* machine : group.members) close(*machine);
    outcome.setups += outcome.machines[group.id].setups;
  }
  timeline_.finish();
  station_timeline_.finish();
  watch_.finish();
  for (const CrewId id : shop.crews.ids()) {
    if (floor_.schedule.alone) break;
    outcome.crews[id].on_shift = shop.time_on_shift(shop.crews[id], {shop.warmup, floor_.now});
  }
}

}  // namespace shoptwin
