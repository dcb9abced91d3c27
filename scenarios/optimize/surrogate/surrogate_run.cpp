#include "scenarios/optimize/surrogate/surrogate_run.hpp"

#include <algorithm>
#include <numeric>

namespace shoptwin {
namespace {

// How an event's 64 bits are shared. The rest hold the 100 years of a run in milliseconds.
constexpr int kNumberBits = 20;
constexpr int kHappeningBits = 2;
constexpr int kInstantShift = kNumberBits + kHappeningBits;
/// A rank is a rank class with a date below it, which may lie 100 years before the start or after it.
constexpr int kDateBits = 44;

Instant instant_of(std::uint64_t event) { return Instant(static_cast<std::int64_t>(event >> kInstantShift)); }

}  // namespace

SurrogateRun::SurrogateRun(const Surrogate& surrogate)
    : surrogate_(surrogate),
      shop_(surrogate.problem.shop),
      groups_needing_(surrogate.copies.size()),
      groups_(surrogate.groups.size()),
      magazines_(surrogate.group_of_machine.size()),
      played_(surrogate.steps.size()),
      orders_(shop_.orders.size()) {
  for (const OrderId id : shop_.orders.ids()) {
    if (shop_.orders[id].after.empty()) by_release_.push_back(id);
  }
  std::ranges::stable_sort(by_release_, {}, [&](OrderId id) { return shop_.orders[id].release; });
  for (const Surrogate::Assignment& assignment : surrogate.assignments) {
    for (const int pool : assignment.pools) {
      if (!contains(groups_needing_[pool], assignment.group)) groups_needing_[pool].push_back(assignment.group);
    }
  }
}

void SurrogateRun::reset() {
  now_ = setting_up_ = kNoTime;
  begun_.clear();
  machines_.assign(surrogate_.group_of_machine.size(), {});
  copies_ = surrogate_.copies;
  copy_freed_.assign(copies_.size(), {-kNever, 0});
  for (const GroupId id : groups_.ids()) {
    groups_[id].waiting.clear();
    groups_[id].free.resize(surrogate_.groups[id].members);
    std::iota(groups_[id].free.begin(), groups_[id].free.end(), surrogate_.groups[id].first_machine);
    if (const QuickMagazine* magazine = surrogate_.groups[id].magazine) {
      for (const int machine : groups_[id].free) magazines_[machine] = magazine->at_start();
    }
  }
  for (const OrderId id : orders_.ids())
    orders_[id] = {.begun = kNever, .last_step = {}, .awaited = count_of(shop_.orders[id].after)};
  if (decisions_->is_strict) line_up_strict_groups();
}

// Their lots stand in line from the start, whether or not they have come.
void SurrogateRun::line_up_strict_groups() {
  for (const OrderId id : orders_.ids()) {
    for (const Surrogate::Lot& lot : surrogate_.plan_options[id][decisions_->plan_option[id]].lots) {
      for (int step = lot.first_step; step < lot.first_step + lot.steps; ++step) {
        const int assignment = planned_assignment(step);
        const GroupId group = surrogate_.assignments[assignment].group;
        if (!is_strict(group)) continue;
        played_[step] = {};
        groups_[group].waiting.push_back({rank_of(surrogate_.steps[step]), step, assignment});
      }
    }
  }
  for (Group& group : groups_)
    std::ranges::sort(group.waiting, std::greater(), [](const Waiting& one) { return std::pair(one.rank, one.step); });
}

std::int64_t SurrogateRun::rank_of(const Surrogate::Step& step) const {
  return (std::int64_t{step.rank_class} << kDateBits) + decisions_->date[step.choice].count();
}

void SurrogateRun::set(Instant at, Happening what, int which) {
  events_.push(static_cast<std::uint64_t>(std::min(at, kLongestRun).count()) << kInstantShift |
               static_cast<std::uint64_t>(what) << kNumberBits | static_cast<std::uint64_t>(which));
}

void SurrogateRun::touch(GroupId group) {
  if (!std::exchange(groups_[group].is_touched, true)) touched_.push_back(group);
}

void SurrogateRun::play(const Decisions& decisions, std::uint32_t seed) {
  decisions_ = &decisions;
  seed_ = seed;
  reset();
  for (auto next = by_release_.begin(); next != by_release_.end() || !events_.empty();) {
    const auto release = [&] {
      return next == by_release_.end() ? kNever : std::clamp(shop_.orders[*next].release, kNoTime, kLongestRun);
    };
    now_ = std::min(release(), events_.empty() ? kNever : instant_of(events_.top()));
    for (; release() == now_; ++next) enter(*next);
    while (!events_.empty() && instant_of(events_.top()) == now_) {
      const std::uint64_t event = events_.top();
      events_.pop();
      happen(event);
    }
    for (const GroupId id : touched_) {
      groups_[id].is_touched = false;
      dispatch(id);
    }
    touched_.clear();
  }
}

void SurrogateRun::happen(std::uint64_t event) {
  const auto what = static_cast<Happening>(event >> kNumberBits & ((1 << kHappeningBits) - 1));
  const auto which = static_cast<int>(event & ((1 << kNumberBits) - 1));
  if (what == Happening::step_is_ready) return join(which);
  if (what == Happening::order_enters) return enter(OrderId(which));
  if (what == Happening::machine_is_free) {
    groups_[surrogate_.group_of_machine[which]].free.push_back(which);
    return touch(surrogate_.group_of_machine[which]);
  }
  for (const int pool : surrogate_.assignments[played_[which].assignment].pools) {
    if (++copies_[pool] > 1) continue;
    copy_freed_[pool] = {now_, which};
    for (const GroupId id : groups_needing_[pool]) touch(id);
  }
}

void SurrogateRun::enter(OrderId order) {
  const std::vector<Surrogate::Lot>& lots = surrogate_.plan_options[order][decisions_->plan_option[order]].lots;
  // Until then it is the last step of the order that it waited for longest.
  const std::optional<int> awaited = orders_[order].last_step;
  orders_[order].lots_left = count_of(lots);
  for (const Surrogate::Lot& lot : lots) {
    const Instant ready = std::max(now_, lot.ready);
    if (lot.steps == 0) {
      finish_lot(order, ready, awaited);
    } else {
      send(lot.first_step, ready, awaited ? Held::by_lot : Held::by_nothing, awaited.value_or(0));
    }
  }
}

void SurrogateRun::send(int step, Instant ready, Held held, int by) {
  const int planned = planned_assignment(step);
  const Surrogate::Assignment& assignment = surrogate_.assignments[planned];
  if (assignment.preparation > kNoTime)
    ready = surrogate_.hours.preparing(*assignment.sheet).after(ready, assignment.preparation);
  // The floor passes over a lot while its specialists are at home.
  if (assignment.sheet->staffing.is_skill() && !surrogate_.steps[step].is_resumed)
    ready = surrogate_.hours.of(*assignment.sheet, 0).changing_over->next_open(ready);
  Played& played = played_[step];
  played = {.ready = surrogate_.hours.open(assignment.group).next_open(ready), .held = held, .by = by};
  // Nothing can come between a lot and a supplier.
  const bool has_place = surrogate_.groups[assignment.group].members == 0 && assignment.pools.empty();
  if (surrogate_.steps[step].is_resumed && (has_place || !groups_[assignment.group].free.empty()))
    return start(step, planned, ready);
  if (has_place) return start(step, planned, played.ready);
  set(played.ready, Happening::step_is_ready, step);
}

void SurrogateRun::join(int number) {
  const Surrogate::Step& step = surrogate_.steps[number];
  const std::int64_t rank = rank_of(step);
  const int planned = planned_assignment(number);
  played_[number].has_come = true;
  if (const GroupId group = surrogate_.assignments[planned].group; is_strict(group)) return touch(group);
  const bool may_stray = step.may_stray && !decisions_->is_strict;
  for (int assignment = may_stray ? step.first_assignment : planned;
       assignment < (may_stray ? step.first_assignment + step.assignments : planned + 1); ++assignment) {
    std::vector<Waiting>& waiting = groups_[surrogate_.assignments[assignment].group].waiting;
    waiting.insert(std::ranges::lower_bound(waiting, rank, std::greater(), &Waiting::rank), {rank, number, assignment});
    touch(surrogate_.assignments[assignment].group);
  }
}

void SurrogateRun::drop_absent_machines(GroupId id) {
  const Surrogate::Group& group = surrogate_.groups[id];
  // A furnace counts as several.
  const int places = group.members / shop_.machines[id].count;
  std::erase_if(groups_[id].free, [&](int machine) {
    const Instant comes = surrogate_.hours.next_there(id, (machine - group.first_machine) / places, now_);
    if (comes > now_) set(surrogate_.hours.open(id).next_open(comes), Happening::machine_is_free, machine);
    return comes > now_;
  });
}

void SurrogateRun::dispatch(GroupId id) {
  if (shop_.machines[id].absences.any()) drop_absent_machines(id);
  Group& group = groups_[id];
  const bool is_supplier = surrogate_.groups[id].members == 0;
  for (std::size_t place = group.waiting.size(); place-- > 0 && (is_supplier || !group.free.empty());) {
    const Waiting next = group.waiting[place];
    if (!played_[next.step].has_begun) {
      if (!played_[next.step].has_come || !has_copies(surrogate_.assignments[next.assignment])) {
        if (is_strict(id)) return;
        continue;
      }
      const int planned = planned_assignment(next.step);
      const bool goes_home = next.assignment == planned || has_room(surrogate_.assignments[planned].group);
      // An alternate that is closed gets no lots.
      if (!goes_home && !has_room(id)) continue;
      start(next.step, goes_home ? planned : next.assignment, now_);
    }
    group.waiting.erase(group.waiting.begin() + static_cast<std::ptrdiff_t>(place));
  }
}

Duration SurrogateRun::work_of(const Surrogate::Step& step, const Surrogate::Assignment& assignment) const {
  if (assignment.spread == 0) return assignment.work;
  // The same lot and setup gets the same sample on any plan. Large odd factors scatter the numbers well enough for
  // that.
  const std::uint32_t draw =
      (static_cast<std::uint32_t>(step.order.index() * 61 + step.lot * 7919 + step.setup) * 0x9e3779b1U ^ seed_) *
      0x85ebca6bU;
  const std::vector<double>& leftovers = surrogate_.corrections[assignment.group.index()].leftovers;
  const double leftover = leftovers[std::uint64_t{draw} * leftovers.size() >> 32];
  return std::max(kNoTime, assignment.work + Duration(static_cast<std::int64_t>(assignment.spread * leftover)));
}

void SurrogateRun::take_copies(int step, const Surrogate::Assignment& assignment) {
  Played& played = played_[step];
  for (const int pool : assignment.pools) {
    const auto [freed, by] = copy_freed_[pool];
    if (--copies_[pool] == 0 && freed == now_ && now_ > played.ready)
      std::tie(played.held, played.by, played.pool) = std::tuple(Held::by_pool, by, pool);
  }
  set(played.end, Happening::copies_are_free, step);
}

int SurrogateRun::load_tools(int machine, const Surrogate::Assignment& assignment) {
  if (assignment.tools == nullptr) return 0;
  const std::vector<Waiting>& waiting = groups_[assignment.group].waiting;
  auto coming = waiting.rbegin();
  return assignment.tools->magazine->load(magazines_[machine], assignment.tools->needs, [&] {
    while (coming != waiting.rend() && played_[coming->step].has_begun) ++coming;
    ++looks_;
    return coming != waiting.rend() ? &surrogate_.assignments[coming++->assignment].tools->needs : nullptr;
  });
}

// The floor lets the pallets of several lots take turns at the spindle. Here each lot has the spindle in one go, and
// the next is set up meanwhile.
SurrogateRun::Timing SurrogateRun::time_in_pool(const Surrogate::Assignment& assignment,
                                                const ShopHours::OfMachine& hours, const Machine& before, Instant at,
                                                Duration at_station, Duration work) const {
  const Surrogate::AtStation& station = *assignment.station;
  const Surrogate::Tools* tools = assignment.tools;
  if (before.set_up != nullptr && tools != nullptr &&
      !tools->magazine->fit_together(before.set_up->tools->needs, tools->needs))
    at = std::max(at, before.spindle_free);
  const Instant set_up = hours.changing_over->after(at, at_station);
  const Instant first_loaded = hours.loading->after(set_up, station.first_loading);
  const Instant all_loaded = hours.loading->after(set_up, station.loading);
  const Duration proving =
      before.set_up != nullptr && before.set_up->kind == assignment.kind ? kNoTime : assignment.changeover;
  const Instant proved = hours.changing_over->after(std::max(first_loaded, before.spindle_free), proving);
  const Instant end =
      std::max(hours.working->after(proved, work), hours.working->after(all_loaded, station.last_cycle));
  return {proving, end, std::max(all_loaded, end - station.ahead)};
}

void SurrogateRun::start(int number, int assignment_number, Instant at) {
  const Surrogate::Step& step = surrogate_.steps[number];
  const Surrogate::Assignment& assignment = surrogate_.assignments[assignment_number];
  const Surrogate::Group& group = surrogate_.groups[assignment.group];
  Played& played = played_[number];
  played.has_begun = true;
  int machine = group.first_machine;
  Machine before;
  Duration changeover = assignment.changeover;
  if (group.members > 0) {
    std::vector<int>& free = groups_[assignment.group].free;
    const auto set_up = std::ranges::find_if(free, [&](int one) {
      return machines_[one].set_up != nullptr && machines_[one].set_up->kind == assignment.kind;
    });
    const auto chosen = set_up != free.end() ? set_up : free.begin();
    machine = *chosen;
    free.erase(chosen);
    before = std::exchange(machines_[machine], {&assignment, number});
    const int loads = load_tools(machine, assignment);
    if (!step.is_resumed) changeover = Surrogate::setting_up(before.set_up, assignment, loads);
    if (assignment.tools != nullptr) setting_up_ += changeover;
    if (at > played.ready && before.set_up != nullptr)
      std::tie(played.held, played.by) = std::pair(Held::by_machine, before.last_step);
  }
  const ShopHours::OfMachine& hours = surrogate_.hours.of(*assignment.sheet, machine - group.first_machine);
  const Duration work = work_of(step, assignment);
  Timing timing{changeover};
  if (assignment.station != nullptr) {
    timing = time_in_pool(assignment, hours, before, at, changeover, work);
    machines_[machine].spindle_free = std::min(kLongestRun, timing.end);
  } else {
    timing.takes_next = timing.end = hours.working->after(hours.changing_over->after(at, changeover), work);
  }
  played.start = at;
  played.end = std::min(kLongestRun, timing.end);
  played.busy = timing.changeover + work;
  played.assignment = assignment_number;
  begun_.push_back(number);
  Finished& order = orders_[step.order];
  order.begun = std::min(order.begun, at);
  order.cost += shoptwin::hours(played.busy) * shop_.machines[assignment.group].hourly_rate;
  if (group.members > 0)
    set(surrogate_.hours.open(assignment.group).next_open(std::min(played.end, timing.takes_next)),
        Happening::machine_is_free, machine);
  if (!assignment.pools.empty()) take_copies(number, assignment);
  const Instant through = std::max(at, played.end + step.lag.wait);
  if (step.is_last) return finish_lot(step.order, through, number);
  const GroupId next = surrogate_.assignments[planned_assignment(number + 1)].group;
  send(number + 1, through + step.lag.move_between(assignment.group, next), Held::by_lot, number);
}

void SurrogateRun::finish_lot(OrderId id, Instant at, std::optional<int> step) {
  Finished& order = orders_[id];
  if (at >= order.completion) std::tie(order.completion, order.last_step) = std::pair(at, step);
  if (--order.lots_left > 0) return;
  order.begun = std::min(order.begun, order.completion);
  for (const OrderId later : shop_.orders[id].awaited_by) {
    Finished& next = orders_[later];
    if (order.completion >= next.completion)
      std::tie(next.completion, next.last_step) = std::pair(order.completion, order.last_step);
    if (--next.awaited == 0)
      set(std::max(next.completion, shop_.orders[later].release), Happening::order_enters,
          static_cast<int>(later.index()));
  }
}

}  // namespace shoptwin
