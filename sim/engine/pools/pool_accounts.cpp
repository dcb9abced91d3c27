#include "sim/engine/pools/pool_accounts.hpp"

#include <algorithm>

namespace shoptwin {

void PoolAccounts::update(PalletPool& pool) {
  Machine& spindle = *pool.spindle;
  if (spindle.group->changed) see_who_is_there(pool);
  if (!spindle.job) enter_state_of_empty_spindle(pool);
  pool.standstill = standstill_of(pool);
  if (!floor_.keep.accounts) return;
  // From one cut to the next nothing changes for any lot.
  last_seen_.resize(floor_.machines.size());
  const Activity cutting = activity_of(spindle);
  const Activity loading = activity_of(*pool.station);
  const bool is_spindle_same = std::exchange(last_seen_[spindle.index], cutting) == cutting;
  const bool is_station_same = std::exchange(last_seen_[pool.station->index], loading) == loading;
  if (is_spindle_same && is_station_same && !spindle.group->changed) return;
  for (BegunLot& begun : pool.begun) {
    const Blockage reason = reason_of(pool, begun, cutting, loading);
    if (reason == begun.doing) continue;
    begun.book_until(floor_.now);
    begun.doing = reason;
  }
}

void PoolAccounts::see_who_is_there(PalletPool& pool) {
  const MachineGroup& group = *pool.spindle->group->spec;
  const bool is_unmanned =
      !group.crew.empty() && !floor_.any_on_shift(&group.crew) && !floor_.any_on_shift(&group.setup_crew);
  const bool have_just_left = !std::exchange(pool.is_unmanned, is_unmanned) && is_unmanned;
  if (!have_just_left) return;
  // A stop that has lasted since an earlier night is still that night's.
  if (!pool.spindle->job) accounting_.book(*pool.spindle, floor_.now);
  pool.limit_when_left = limit_of(pool);
}

std::optional<Stop> PoolAccounts::limit_of(const PalletPool& pool) {
  const Machine& spindle = *pool.spindle;
  const Lot* first = nullptr;
  Blockage its_lack;
  bool any_lacks_only_people = false;
  const auto consider = [&](const Lot& lot) {
    const std::optional<Blockage> lack = room_.lack_of(spindle, *lot.sheet);
    if (!lack || lack->cause == Cause::crew) {
      any_lacks_only_people = true;
    } else if (first == nullptr || goes_before(lot.rank, first->rank, floor_.now)) {
      std::tie(first, its_lack) = std::pair(&lot, *lack);
    }
  };
  for (const BegunLot& begun : pool.begun) {
    if (begun.has_load_waiting()) consider(*begun.lot);
  }
  queues_.for_first_of_each_line(*spindle.group, consider);
  if (const Lot* listed = queues_.next_listed(*spindle.group)) consider(*listed);
  if (first == nullptr && !any_lacks_only_people) return std::nullopt;
  if (pool.free_pallets == 0) return Stop{UnmannedEnd::pallets};
  if (any_lacks_only_people) return std::nullopt;
  if (its_lack.cause == Cause::pocket) return Stop{UnmannedEnd::pockets};
  return Stop{its_lack.cause == Cause::fixture ? UnmannedEnd::fixture : UnmannedEnd::tool, its_lack.subject};
}

std::optional<Blockage> PoolAccounts::standstill_of(const PalletPool& pool) {
  if (!pool.is_unmanned || !pool.limit_when_left || pool.spindle->job) return std::nullopt;
  if (pool.spindle->ledger.state() != MachineState::waiting_crew) return std::nullopt;
  const auto [end, subject] = *pool.limit_when_left;
  const auto group = static_cast<int>(pool.spindle->group->id.index());
  if (end == UnmannedEnd::fixture) return Blockage{Cause::fixture, subject};
  if (end == UnmannedEnd::tool) return Blockage{Cause::tool, subject};
  return Blockage{end == UnmannedEnd::pockets ? Cause::pocket : Cause::pallet, group};
}

void PoolAccounts::enter_state_of_empty_spindle(PalletPool& pool) {
  Machine& spindle = *pool.spindle;
  LoadProgress& progress = *spindle.progress;
  accounting_.book(spindle, floor_.now);
  progress.held_for = Hold::none;
  progress.awaited = nullptr;
  // Pacing has the state of a machine that is stopped, and Queues that of one without lots.
  if (!spindle.can_work() || pool.begun.empty()) return;
  Blockage first{.state = MachineState::idle};
  if (pool.station->job) {
    const bool waits = pool.station->ledger.state() == MachineState::waiting_crew;
    first.state = waits ? MachineState::waiting_crew : MachineState::held;
    progress.awaited = pool.station->job->task.step;
  }
  for (const BegunLot& begun : pool.begun) {
    if (pool.station->job || !begun.has_load_waiting()) continue;
    const std::optional<Blockage> lack = room_.lack_of(spindle, *begun.lot->sheet);
    if (lack && lack->state < first.state) first = *lack;
  }
  if (first.state == MachineState::idle) first.state = MachineState::held;
  if (first.state == MachineState::held) progress.held_for = pool.station->job ? Hold::station : Hold::transfer_batch;
  spindle.awaited_subject = first.subject;
  accounting_.enter(spindle, first.state, floor_.now);
}

PoolAccounts::Activity PoolAccounts::activity_of(const Machine& machine) {
  if (!machine.job && machine.can_work()) return {};
  if (machine.ledger.state() == MachineState::waiting_crew)
    return {machine.lot(), {Cause::crew, crews_.blamed_at(*machine.awaited_step()->crews, floor_.now).first}};
  const auto [cause, subject] = Accounting::cause_on(machine);
  return {machine.lot(), {cause, static_cast<int>(subject.index())}};
}

Blockage PoolAccounts::reason_of(const PalletPool& pool, const BegunLot& begun, const Activity& spindle,
                                 const Activity& station) const {
  const auto group = static_cast<int>(pool.spindle->group->id.index());
  const Blockage queueing{Cause::queue, group};
  for (const Activity* one : {&spindle, &station}) {
    if (one->lot == begun.lot && one->is_working()) return one->reason;
  }
  if (spindle.is_working()) {
    // While loaded pallets are lined up for the spindle, the lot would be no sooner done if it had what it lacks.
    const bool could_be_next =
        begun.loads_out == 0 && pool.ready.empty() && pool.is_vacant() && begun.has_load_waiting();
    return could_be_next ? room_.lack_of(*pool.spindle, *begun.lot->sheet).value_or(queueing) : queueing;
  }
  // Whatever stops the spindle stops every lot.
  if (spindle.lot != nullptr || !pool.spindle->can_work()) return spindle.reason;
  if (pool.standstill) return *pool.standstill;
  if (station.lot != nullptr) return station.is_working() ? queueing : station.reason;
  if (!begun.has_load_waiting()) return {Cause::transfer_batch, group};
  return room_.lack_of(*pool.spindle, *begun.lot->sheet).value_or(queueing);
}

}  // namespace shoptwin
