#include "sim/engine/queues.hpp"

#include <algorithm>

#include "sim/engine/pools/pallet_pool.hpp"

namespace shoptwin {
namespace {

constexpr std::array<Cause, 4> kMachineReasons{Cause::queue, Cause::closed, Cause::maintenance, Cause::down};

}  // namespace

Queues::Queues(FloorState& floor, const Resources& resources, Sequences& sequences, Preparations& preparations,
               IdleAlternates& idle_alternates)
    : floor_(floor),
      resources_(resources),
      sequences_(sequences),
      preparations_(preparations),
      idle_alternates_(idle_alternates),
      rule_(floor.schedule.dispatching.rule),
      lines_(floor.book.kits().size()),
      active_(floor.groups.size()),
      guests_(floor.groups.size()) {
  if (rule_ == DispatchRule::operation_due || rule_ == DispatchRule::atc) dates_.emplace(floor.shop, floor.schedule);
  if (rule_ == DispatchRule::least_changeover) by_sheet_.resize(lines_.size());
}

void Queues::rank(Lot& lot) const {
  const OpenOrder& order = *lot.order;
  // Setting the members one by one is quicker than copying a whole new rank.
  lot.rank = Rank();
  lot.rank.priority = order.terms->ranking_priority();
  lot.rank.preference = sequences_.preference(lot);
  lot.rank.queued = floor_.now;
  lot.rank.release = order.release;
  lot.rank.order = std::int64_t{order.source} << 32 | order.number;
  lot.rank.lot = lot.number;
  if (dates_) {
    rank_by_step_date(lot, *dates_);
  } else if (rule_ == DispatchRule::same_setup) {
    (lot.rank_if_set_up = lot.rank).key = Duration(-1);
  } else if (rule_ != DispatchRule::fifo && rule_ != DispatchRule::least_changeover) {
    rank_by_work_or_due_date(lot);
  }
}

void Queues::rank_by_work_or_due_date(Lot& lot) const {
  const OpenOrder& order = *lot.order;
  const SetupSheet& sheet = *lot.sheet;
  Rank& rank = lot.rank;
  // A hundred million long pieces pass 64 bits of milliseconds.
  const auto work = [](Duration once, __int128 pieces_ms) {
    return Duration(static_cast<std::int64_t>(std::min<__int128>(once.count() + pieces_ms, kNever.count() - 1)));
  };
  __int128 pieces_ms = __int128{lot.pieces} * sheet.piece_work_left.count();
  for (int setup = lot.setup; setup < order.terms->setups_begun(); ++setup)
    pieces_ms -= __int128{lot.done_before(setup)} * order.route->sheets[setup].piece_work.count();
  const auto loads_ms = [&](int setup) {
    const SetupSheet& at = order.route->sheets[setup];
    return at.load_work == kNoTime ? 0
                                   : __int128{at.loads_for(lot.pieces - lot.done_before(setup))} * at.load_work.count();
  };
  for (int setup = lot.setup; sheet.has_load_work_left && setup < count_of(order.route->sheets); ++setup)
    pieces_ms += loads_ms(setup);
  const Duration work_left = work(sheet.lot_work_left, pieces_ms);
  if (rule_ == DispatchRule::spt)
    rank.key = work(sheet.lot_work, __int128{lot.pieces_left()} * sheet.piece_work.count() + loads_ms(lot.setup));
  if (rule_ == DispatchRule::most_work) rank.key = -work_left;
  if (rule_ == DispatchRule::edd || rule_ == DispatchRule::critical_ratio)
    rank.key = std::min(order.terms->rank_date.value_or(order.due), order.terms->needed_by);
  if (rule_ == DispatchRule::critical_ratio) rank.work = work_left > kNoTime ? work_left : std::chrono::minutes(1);
}

void Queues::rank_by_step_date(Lot& lot, const StepDates& dates) const {
  const OpenOrder& order = *lot.order;
  const auto& given = floor_.schedule.dispatching.dates;
  if (rule_ == DispatchRule::operation_due && order.named && !given.empty() && !given[order.named].empty()) {
    lot.rank.key = given[order.named][lot.setup];
    return;
  }
  lot.rank.key = dates.due(order.named ? dates.needed_by(order.named) : order.due, *order.route, lot.setup, lot.pieces);
  if (rule_ != DispatchRule::atc) return;
  const auto [latest_start, delay, saved] =
      dates.urgency(lot.rank.key, *lot.sheet, lot.pieces_left(), order.terms->weight);
  lot.rank.key = latest_start == kNever ? kNever : latest_start + delay;
  lot.rank.delay = delay;
  lot.rank_if_set_up = lot.rank;
  lot.rank_if_set_up.delay -= saved;
  if (latest_start != kNever) lot.rank_if_set_up.key -= saved;
}

void Queues::join(Lot& lot) {
  lot.where = Lot::Where::queue;
  rank(lot);
  const Shop& shop = floor_.shop;
  if (shop.alternates_free && shop.alternate_after > kNoTime && could_move(lot)) {
    lot.patience = floor_.clock.set(floor_.now + shop.alternate_after, {Event::Kind::patience, lot.index});
    ++patient_;
  }
  if (lot.sheet->preparation != nullptr) preparations_.add(lot);
  seat(lot, line_for(lot), sequences_.arrives(lot));
}

int Queues::line_for(const Lot& lot) const {
  if (lot.preparation != nullptr) return lot.sheet->unprepared_kit;
  const bool moves = floor_.shop.alternates_free && lot.patience == EventClock::kNoTicket && could_move(lot);
  return moves ? lot.sheet->shared_kit : lot.sheet->kit;
}

void Queues::move_to_its_line(Lot& lot) {
  const bool listed = !lot.seat;
  unseat(lot);
  seat(lot, line_for(lot), listed);
}

void Queues::end_preparation(Lot& lot) {
  preparations_.drop(lot);
  move_to_its_line(lot);
}

void Queues::end_patience(Lot& lot) {
  lot.patience = EventClock::kNoTicket;
  --patient_;
  move_to_its_line(lot);
}

void Queues::leave(Lot& lot) {
  if (lot.patience != EventClock::kNoTicket) {
    floor_.clock.cancel(std::exchange(lot.patience, EventClock::kNoTicket));
    --patient_;
  }
  if (lot.preparation != nullptr) preparations_.drop(lot);
  if (!lot.seat) sequences_.strike(lot, lot.setup);
  unseat(lot);
}

void Queues::seat(Lot& lot, int kit, bool listed) {
  const Kit& wanted = floor_.book.kits()[kit];
  Line& line = lines_[lot.kit = kit];
  const bool is_first = line.waiting++ == 0;
  if (is_first) active_[wanted.machine].push_back(kit);
  floor_.touch(floor_.groups[wanted.machine]);
  for (const GroupId alternate : wanted.alternates) {
    if (is_first) guests_[alternate].push_back(kit);
    floor_.touch(floor_.groups[alternate]);
  }
  lot.seat.reset();
  if (!listed) lot.seat.emplace(line.unlisted.add(&lot, floor_.now));
  if (idle_alternates_.is_watching() && !wanted.is_unprepared && could_move(lot)) idle_alternates_.count(lot, 1);
  if (!by_sheet_.empty() && !listed)
    lot.sheet_seat = by_sheet_[kit].try_emplace(lot.sheet->number, &Lot::rank).first->second.add(&lot, floor_.now);
  if (favours_set_up() && !listed) {
    const auto follow = [&](const SetupSheet* sheet) {
      RankedLots& alike = by_kind_.try_emplace(sheet->kind, &Lot::rank_if_set_up).first->second;
      lot.kind_seats.emplace_back(sheet->kind, alike.add(&lot, floor_.now));
    };
    follow(lot.sheet);
    if (!wanted.alternates.empty()) std::ranges::for_each(lot.sheet->alternates, follow);
  }
  if (lot.keeps_account) {
    if (line.waits.empty()) line.waits.resize(kMachineReasons.size());
    catch_up(line);
    lot.waits_at_entry = line.waits;
  }
}

void Queues::unseat(Lot& lot) {
  const Kit& wanted = floor_.book.kits()[lot.kit];
  Line& line = lines_[lot.kit];
  assert(lot.where == Lot::Where::queue && line.waiting > 0);
  book_wait(lot);
  if (--line.waiting == 0) {
    std::erase(active_[wanted.machine], lot.kit);
    for (const GroupId alternate : wanted.alternates) std::erase(guests_[alternate], lot.kit);
  }
  if (lot.seat) line.unlisted.remove(*lot.seat, floor_.now);
  if (idle_alternates_.is_watching() && !wanted.is_unprepared && could_move(lot)) idle_alternates_.count(lot, -1);
  if (!by_sheet_.empty() && lot.seat) {
    const auto alike = by_sheet_[lot.kit].find(lot.sheet->number);
    alike->second.remove(lot.sheet_seat, floor_.now);
    if (alike->second.first(floor_.now) == nullptr) by_sheet_[lot.kit].erase(alike);
  }
  for (const auto& [kind, seat] : lot.kind_seats) by_kind_.at(kind).remove(seat, floor_.now);
  lot.kind_seats.clear();
}

void Queues::book_wait(Lot& lot) {
  if (!lot.keeps_account) return;
  Line& line = lines_[lot.kit];
  catch_up(line);
  // The line may have met further blockages since the lot joined it.
  lot.waits_at_entry.resize(line.waits.size());
  const auto charge_reason = [&](std::size_t reason, Cause cause, std::size_t subject) {
    charge(lot.account, cause, static_cast<int>(subject), line.waits[reason] - lot.waits_at_entry[reason]);
  };
  std::size_t reason = 0;
  // Waiting for a supplier to open is part of its lead time.
  const bool supplier = floor_.shop.machines[lot.sheet->machine].unlimited;
  for (const Cause cause : kMachineReasons)
    charge_reason(reason++, supplier && cause == Cause::closed ? Cause::working : cause, lot.sheet->machine.index());
  for (const Blockage& blockage : line.blockages) charge_reason(reason++, blockage.cause, blockage.subject);
}

std::vector<Lot*> Queues::all_waiting_for(const Group& group) const {
  std::vector<Lot*> lots;
  for (const int kit : active_[group.id]) lines_[kit].unlisted.list(lots);
  for (const int kit : guests_[group.id]) lines_[kit].unlisted.list(lots);
  return lots;
}

void Queues::touch_groups_of(const Lot& lot) {
  const Kit& kit = floor_.book.kits()[lot.kit];
  floor_.touch(floor_.groups[kit.machine]);
  for (const GroupId alternate : kit.alternates) floor_.touch(floor_.groups[alternate]);
}

Queues::Candidate Queues::first(const Group& group) {
  Candidate best;
  const auto consider = [&](Lot* lot, bool set_up) {
    if (lot == nullptr) return;
    const Candidate one = Candidate::of(*lot, set_up);
    if (best.lot == nullptr || goes_before(*one.rank, *best.rank, floor_.now)) best = one;
  };
  const Sequences::Entry* listed = sequences_.next(group.id);
  if (listed == nullptr) {
    for (const int kit : active_[group.id]) {
      if (resources_.can_start(floor_.book.kits()[kit])) consider(lines_[kit].unlisted.first(floor_.now), false);
    }
    for (const int kit : guests_[group.id]) {
      if (can_start(kit, group.id)) consider(lines_[kit].unlisted.first(floor_.now), false);
    }
  } else if (listed->waiting != nullptr && can_start(listed->waiting->kit, group.id)) {
    consider(listed->waiting, false);
  }
  if (!favours_set_up() || best.lot == nullptr || group.spec->unlimited) return best;
  // A machine that is still set up has its fixture and tools on it, so only the people for a skill can be lacking.
  for (const Machine* machine : group.vacant) {
    const std::optional<int> kind = machine->set_up.kind;
    if (!machine->free() || !kind) continue;
    if (listed != nullptr) {
      if (kind == listed->waiting->sheet->kind) consider(listed->waiting, true);
    } else if (const auto alike = by_kind_.find(*kind); alike != by_kind_.end()) {
      Lot* const lot = alike->second.first(floor_.now);
      if (lot != nullptr && (!floor_.book.uses().skills || can_start(lot->kit, group.id))) consider(lot, true);
    }
  }
  return best;
}

void Queues::account_for_changes(Accounting& accounting) {
  for (Group* group : floor_.changed_groups) {
    group->changed = false;
    account_for(*group, accounting);
    if (idle_alternates_.is_watching()) idle_alternates_.look_at(*group);
  }
  floor_.changed_groups.clear();
}

void Queues::account_for(Group& group, Accounting& accounting) {
  if (floor_.keep.accounts && !floor_.shop.orders.empty()) note_reasons(group);
  if (group.vacant.empty()) return;
  // Each blocked lot keeps one free machine waiting, in the state that its blockage names.
  std::array<int, kStateNames.size()> blocked{};
  std::array<int, kStateNames.size()> subjects{};
  int all_blocked = 0;
  std::size_t first = 0;
  for (const int kit : active_[group.id]) {
    const std::optional<Blockage> blockage = resources_.blocks(floor_.book.kits()[kit]);
    if (!blockage) continue;
    const auto state = static_cast<std::size_t>(blockage->state);
    if (blocked[state] == 0 || blockage->subject < subjects[state]) subjects[state] = blockage->subject;
    blocked[state] += lines_[kit].waiting;
    all_blocked += lines_[kit].waiting;
  }
  for (Machine* machine : group.vacant) {
    // PoolAccounts knows the state of a pool that has lots.
    if (!machine->free() || (machine->pool != nullptr && !machine->pool->begun.empty())) continue;
    MachineState state = MachineState::idle;
    if (all_blocked-- > 0) {
      while (blocked[first] == 0) ++first;
      --blocked[first];
      state = static_cast<MachineState>(first);
    }
    accounting.enter(*machine, state, floor_.now);
    machine->awaited_subject = subjects[first];
  }
}

void Queues::note_reasons(const Group& group) {
  if (active_[group.id].empty()) return;
  const auto any = [&](auto test) {
    return group.spec->unlimited ? group.in_service() : std::ranges::any_of(group.members, test);
  };
  const bool has_none =
      group.spec->absences.any() && !any([](const Machine* one) { return one->presence != Presence::absent; });
  const Cause cause = !group.phase->open || has_none ? Cause::closed
                      : !any(&Machine::in_service)   ? Cause::maintenance
                      : !any(&Machine::can_work)     ? Cause::down
                                                     : Cause::queue;
  bool machine_free = group.has_room();
  std::optional<Blockage> standstill;
  if (group.spec->pool > 0) {
    // While loaded pallets are lined up for the spindle, the lot would be no sooner done if it had what it lacks.
    machine_free = std::ranges::any_of(
        group.vacant, [](const Machine* one) { return one->takes_new_lots() && one->pool->ready.empty(); });
    for (const Machine* machine : group.members) standstill = standstill ? standstill : machine->pool->standstill;
  }
  for (const int number : active_[group.id]) {
    Line& line = lines_[number];
    if (line.waits.empty()) continue;
    catch_up(line);
    std::optional<Blockage> blockage = machine_free ? resources_.blocks(floor_.book.kits()[number]) : std::nullopt;
    if (standstill) blockage = standstill;
    line.reason = blockage ? line.reason_for(*blockage)
                           : static_cast<int>(std::ranges::find(kMachineReasons, cause) - kMachineReasons.begin());
  }
}

int Queues::Line::reason_for(const Blockage& blockage) {
  const auto place = std::ranges::find(blockages, blockage) - blockages.begin();
  if (place == std::ssize(blockages)) {
    blockages.push_back(blockage);
    waits.emplace_back();
  }
  return static_cast<int>(std::ssize(kMachineReasons) + place);
}

}  // namespace shoptwin
