#include "sim/engine/stuck.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "planner/core/words.hpp"
#include "sim/engine/closing.hpp"
#include "sim/engine/resources/skills.hpp"

namespace shoptwin {
namespace {

constexpr const char* kHasNoMachine =
    ", which has no machine any more (check its `count_from`, or give the step another machine)";

std::string name_of(const Lot& lot) { return fmt::format("{}/{}", lot.order->name(), lot.setup + 1); }

/// Those that the machine's job and its loader have, even one that is put off.
std::vector<Task> tasks_on(const Machine& machine) {
  std::vector<Task> tasks;
  if (machine.job) tasks.push_back(machine.job->task);
  if (machine.progress) tasks.push_back(machine.progress->put_off);
  if (const Job* loader = machine.loader()) tasks.push_back(loader->task);
  std::erase_if(tasks, [](const Task& task) { return task.step == nullptr; });
  return tasks;
}

bool awaits_inspection(const Machine& machine) {
  return machine.progress && machine.progress->hold == Hold::inspection;
}

bool is_being_inspected(const Machine& machine, const Group& inspector) {
  return std::ranges::any_of(
      inspector.members, [&](const Machine* one) { return one->progress && one->progress->inspects_for == &machine; });
}

bool is_load_that_must_fit(const Machine& machine, const Task& task) {
  return machine.progress && must_fit(machine) && !(machine.loader() != nullptr && task.step->is_loading());
}

std::string names_of(const Shop& shop, const std::vector<CrewId>* crews) {
  std::vector<std::string> names;
  for (const CrewId crew : crews != nullptr ? *crews : std::vector<CrewId>()) names.push_back(shop.crews[crew].name);
  return listed(names, "or");
}

int people_on_shift(const Shop& shop, const std::vector<CrewId>& crews, Instant at) {
  int people = 0;
  for (const CrewId id : crews)
    people += shop.calendars[shop.crews[id].calendar].at(at).open ? shop.crews[id].count_at(at) : 0;
  return people;
}

/// Whether `count_from` ends by leaving the crews fewer than so many people.
bool have_all_left(const Shop& shop, const std::vector<CrewId>& crews, int people) {
  for (const CrewId id : crews) people -= shop.crews[id].count_at(kNever);
  return people > 0;
}

/// Whether the calendar is ever open from then on while one of these people is there, at a time that suits.
bool ever_meets(const Shop& shop, const Calendar& calendar, const std::vector<CrewId>* crews, Instant from,
                const std::function<bool(Instant)>& suits = nullptr) {
  if (crews == nullptr) return calendar.meets(Calendar(), from, suits);
  return std::ranges::any_of(
      *crews, [&](CrewId crew) { return calendar.meets(shop.calendars[shop.crews[crew].calendar], from, suits); });
}

/// Whether the machine is ever open from then on while enough people for the task are there, at a time that suits.
bool is_ever_manned(const Shop& shop, const Machine& machine, const Task& task, Instant from,
                    const std::function<bool(Instant)>& suits) {
  const Calendar& calendar = shop.calendars[machine.group->spec->calendar];
  if (task.step->people == 1) return ever_meets(shop, calendar, task.crews(), from, suits);
  // The most people are there when the machine opens, one of their shifts begins or their crew grows, and those are
  // the times tried.
  const auto has_team_from = [&](Instant first) {
    return ever_meets(shop, calendar, task.crews(), first, [&](Instant at) {
      return people_on_shift(shop, *task.crews(), at) >= task.step->people && (!suits || suits(at));
    });
  };
  return has_team_from(from) || std::ranges::any_of(*task.crews(), [&](CrewId crew) {
           return std::ranges::any_of(shop.crews[crew].absences.changes(), [&](const Absences::Change& change) {
             return change.from > from && has_team_from(change.from);
           });
         });
}

}  // namespace

Instant StuckCheck::judged_from() const {
  // A calendar that is open up to the horizon need say nothing of the time after it.
  return floor_.now == floor_.horizon ? floor_.now - Duration(1) : floor_.now;
}

bool StuckCheck::ever_open(const Group& group) const {
  return floor_.shop.calendars[group.spec->calendar].meets(Calendar(), judged_from());
}

bool StuckCheck::ever_has(const Group& group, int member) const {
  const MachineGroup& spec = *group.spec;
  const Calendar& calendar = floor_.shop.calendars[spec.calendar];
  return std::ranges::any_of(
      spec.absences.counts_within({judged_from(), kNever}, spec.count), [&](const CountInSpan& some) {
        return some.count > member &&
               calendar.meets(Calendar(), some.span.from, [&](Instant at) { return at < some.span.to; });
      });
}

bool StuckCheck::ever_has_room(const Group& group) const {
  if (group.spec->unlimited) return ever_open(group);
  // The machine with the lowest number is there whenever any of the others is.
  return !group.vacant.empty() && ever_has(group, group.vacant.front()->member);
}

bool StuckCheck::ever_served(const Machine& machine, const Task& task) const {
  return is_ever_manned(floor_.shop, machine, task, judged_from(), nullptr);
}

bool StuckCheck::ever_fits(const Machine& machine, const Task& task) const {
  if (!is_load_that_must_fit(machine, task)) return true;
  // A load that is too late for the horizon's last shift is not stuck for that.
  return is_ever_manned(floor_.shop, machine, task, floor_.now == floor_.horizon ? kNoTime : floor_.now,
                        [&](Instant from) { return fits(floor_.shop, machine, from); });
}

bool StuckCheck::can_go_on(const Machine& machine) const {
  if (machine.past_closing || (machine.between_tasks && tasks_on(machine).empty())) return true;
  if (awaits_inspection(machine)) {
    const Group& inspector = floor_.groups[machine.group->spec->inspector()];

    if (ever_has_room(inspector) && !is_being_inspected(machine, inspector)) return true;
  }
  return std::ranges::any_of(tasks_on(machine),
                             [&](const Task& task) { return ever_served(machine, task) && ever_fits(machine, task); });
}

bool StuckCheck::ever_skilled(const SetupSheet& sheet) const {
  const Group& group = floor_.groups[sheet.machine];
  const bool finds_set_up = std::ranges::any_of(group.vacant, [&](const Machine* one) {
    return one->pool != nullptr ? one->pool->pallet_set_up_for(sheet) != nullptr : one->set_up.kind == sheet.kind;
  });
  return ever_meets(floor_.shop, floor_.shop.calendars[group.spec->calendar],
                    Skills::needed_to_begin(sheet.staffing, finds_set_up), judged_from());
}

bool StuckCheck::ever_prepared(const Lot& lot) const {
  return ever_meets(floor_.shop, Calendar(), lot.sheet->preparation->crews, judged_from());
}

bool StuckCheck::only_awaits_people(const Lot& lot) const {
  if (lot.where != Lot::Where::queue) return false;
  const std::vector<Kit>& kits = floor_.book.kits();
  const auto awaits_them_on = [&](int kit) {
    const std::optional<Blockage> blockage = resources_.blocks(kits[kit]);
    if (blockage && blockage->cause == Cause::preparation) return ever_prepared(lot);
    const Group& group = floor_.groups[kits[kit].machine];
    const bool has_turn = !queues_.has_sequence(group) || queues_.next_listed(group) == &lot;
    return blockage == Skills::kNobodyThere && has_turn && ever_has_room(group) && ever_skilled(*kits[kit].sheet);
  };
  return awaits_them_on(lot.kit) || std::ranges::any_of(kits[lot.kit].alternate_kits, awaits_them_on);
}

bool StuckCheck::can_load_more(const PalletPool& pool) const {
  if (pool.station->job) return can_go_on(*pool.station);
  return pool.is_vacant() && std::ranges::any_of(pool.begun, [&](const BegunLot& begun) {
           const SetupSheet& sheet = *begun.lot->sheet;
           return begun.has_load_waiting() &&
                  pools_.lack_of(*pool.spindle, sheet).value_or(Skills::kNobodyThere) == Skills::kNobodyThere &&
                  ever_skilled(sheet);
         });
}

bool StuckCheck::nothing_can_move() const {
  if (!orders_.any_open() || orders_.more_coming() || transfers_.any() || queues_.any_patient()) return false;
  const auto can_move = [&](const Group& group) {
    for (const Machine* machine : group.members) {
      if ((machine->job && can_go_on(*machine)) || (machine->pool != nullptr && can_load_more(*machine->pool)))
        return true;
    }
    const bool has_room = group.spec->unlimited || !group.vacant.empty();
    return has_room && queues_.first(group).lot != nullptr && ever_has_room(group);
  };
  if (std::ranges::any_of(floor_.groups, can_move)) return false;
  const RouteBook::Uses& uses = floor_.book.uses();
  return !(uses.skills || uses.preparation) ||
         std::ranges::none_of(floor_.lots.all(), [&](const Lot& lot) { return only_awaits_people(lot); });
}

bool StuckCheck::machine_blocked() const {
  return std::ranges::any_of(floor_.machines, [&](const Machine* machine) {
    return machine->job && ever_open(*machine->group) && obstacle_on(*machine);
  });
}

std::optional<std::string> StuckCheck::obstacle_on(const Machine& machine) const {
  const MachineGroup& group = *machine.group->spec;
  const std::string lot = name_of(*machine.lot());
  if (!ever_open(*machine.group))
    return fmt::format("{} is on {}, which never opens again (give its calendar shifts)", lot, group.name);
  if (awaits_inspection(machine) && !ever_open(floor_.groups[group.inspector()])) {
    return fmt::format(
        "{} on {} waits for its first piece to be passed by {}, which never opens again (give its calendar shifts)",
        lot, group.name, floor_.shop.machines[group.inspector()].name);
  }
  if (awaits_inspection(machine) && !ever_has(floor_.groups[group.inspector()], 0) &&
      !is_being_inspected(machine, floor_.groups[group.inspector()])) {
    return fmt::format("{} on {} waits for its first piece to be passed by {}{}", lot, group.name,
                       floor_.shop.machines[group.inspector()].name, kHasNoMachine);
  }
  for (const Task& task : tasks_on(machine)) {
    const std::string crews = names_of(floor_.shop, task.crews());
    if (!ever_served(machine, task) && have_all_left(floor_.shop, *task.crews(), task.step->people)) {
      return fmt::format("{} on {} waits for {}, which {} (check `count_from`)", lot, group.name, crews,
                         task.step->people > 1 ? "has too few people left" : "has nobody left");
    }
    if (!ever_served(machine, task) && task.step->people > 1) {
      return fmt::format(
          "{} on {} waits for {} of {} at once, and so many are never on shift while it is open (let their calendars "
          "overlap, or lower `people`)",
          lot, group.name, task.step->people, crews);
    }
    if (!ever_served(machine, task)) {
      return fmt::format("{} on {} waits for {}, who are never on shift while it is open (let their calendars overlap)",
                         lot, group.name, crews);
    }
    if (ever_fits(machine, task)) continue;
    return fmt::format(
        "a load of {} takes {}, which fits no shift of {}{} (lengthen a shift, load fewer pieces, or set `at_close: "
        "finish`)",
        lot, spoken(machine.progress->mean_loading + machine.progress->mean_cycle), group.name,
        crews.empty() ? "" : fmt::format(" from when {} are there", crews));
  }
  return std::nullopt;
}

bool StuckCheck::waits_for_turn(const Lot& lot) const {
  const Sequences::Entry* next = sequences_.next(lot.sheet->machine);
  return next != nullptr && next->waiting != &lot && ever_has(floor_.groups[lot.sheet->machine], 0);
}

std::string StuckCheck::wait_in_queue(const Lot& lot) const {
  const Group& group = floor_.groups[lot.sheet->machine];
  const std::string start = fmt::format("{} waits for {}", name_of(lot), group.spec->name);
  if (!ever_open(group)) return start + ", which never opens again (give its calendar shifts)";
  if (!ever_has(group, 0)) return start + kHasNoMachine;
  if (waits_for_turn(lot)) {
    const Sequences::Entry* next = sequences_.next(group.id);
    return fmt::format("{}, whose sequence waits for {}/{} (reorder simulation.sequence)", start,
                       floor_.shop.orders[next->listed_setup.order].name, next->listed_setup.setup + 1);
  }
  const std::optional<Blockage> blockage = resources_.blocks(floor_.book.kits()[lot.kit]);
  return blockage ? lack_in_words(lot, *blockage) : start + ", which another lot holds";
}

std::string StuckCheck::lack_in_words(const Lot& lot, const Blockage& lack) const {
  const SetupSheet& sheet = *lot.sheet;
  if (lack.cause == Cause::preparation) {
    return fmt::format("{} waits to be prepared by {}, who are never on shift again (give their calendar shifts)",
                       name_of(lot), names_of(floor_.shop, sheet.preparation->crews));
  }
  if (lack.cause == Cause::crew && !ever_skilled(sheet)) {
    return fmt::format("{} waits for {}, who are never on shift while {} is open (let their calendars overlap)",
                       name_of(lot), names_of(floor_.shop, Skills::needed_to_begin(sheet.staffing, false)),
                       sheet.group->name);
  }
  if (lack.cause == Cause::pocket)
    return fmt::format("{} waits for pockets of {}, which other lots hold", name_of(lot), sheet.group->name);
  const bool names_a_copy = lack.cause == Cause::fixture || lack.cause == Cause::tool;
  return fmt::format("{} waits for {}, which another lot holds", name_of(lot),
                     names_a_copy ? fmt::format("{} {}", kind_of(lack.cause).subject,
                                                subject_name(floor_.shop, lack.cause, lack.subject))
                                  : sheet.group->name);
}

void StuckCheck::report() {
  Replication& result = floor_.result;
  result.ending = Replication::Ending::stuck;
  constexpr std::size_t kMostNamed = 10;
  std::vector<std::string> waits;
  for (const Machine* machine : floor_.machines) {
    if (const auto obstacle = machine->job ? obstacle_on(*machine) : std::nullopt) waits.push_back(*obstacle);
  }
  std::set<int> kits;
  std::size_t others = 0;
  const bool everything = nothing_can_move();
  for (const Machine* machine : floor_.machines) {
    if (!everything || machine->pool == nullptr || machine->is_station || !machine->pool->is_vacant()) continue;
    for (const BegunLot& begun : machine->pool->begun) {
      if (!begun.has_load_waiting()) continue;
      const std::optional<Blockage> lack = pools_.lack_of(*machine, *begun.lot->sheet);
      waits.push_back(lack && ever_open(*machine->group) ? lack_in_words(*begun.lot, *lack)
                                                         : wait_in_queue(*begun.lot));
    }
  }
  for (const Lot& lot : floor_.lots.all()) {
    if (!everything || lot.where != Lot::Where::queue) continue;
    if (kits.insert(lot.sheet->kit).second) {
      waits.push_back(wait_in_queue(lot));
      if (waits_for_turn(lot)) result.ending = Replication::Ending::stuck_in_sequence;
    } else {
      ++others;
    }
  }
  std::string text;
  for (std::size_t i = 0; i < std::min(waits.size(), kMostNamed); ++i) text += (i == 0 ? "" : "; ") + waits[i];
  others += waits.size() - std::min(waits.size(), kMostNamed);
  result.obstacle =
      others == 0 ? text
                  : fmt::format("{}; and behind them, {}", text, counted(static_cast<long long>(others), "more lot"));
}

}  // namespace shoptwin
