#include "sim/engine/stuck.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "planner/core/words.hpp"
#include "sim/engine/closing.hpp"

namespace shoptwin {
namespace {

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

bool is_load_that_must_fit(const Machine& machine, const Task& task) {
  return machine.progress && must_fit(machine) && !(machine.loader() != nullptr && task.step->is_loading());
}

/// Whether the machine is ever open from then on while somebody who can do the task is there, at a time that suits.
bool is_ever_manned(const Shop& shop, const Machine& machine, const Task& task, Instant from,
                    const std::function<bool(Instant)>& suits) {
  const Calendar& calendar = shop.calendars[machine.group->spec->calendar];
  if (task.crews() == nullptr) return calendar.meets(Calendar(), from, suits);
  return std::ranges::any_of(*task.crews(), [&](CrewId crew) {
    return calendar.meets(shop.calendars[shop.crews[crew].calendar], from, suits);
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
    const auto has_it = [&](const Machine* one) { return one->progress && one->progress->inspects_for == &machine; };
    const bool has_room = inspector.spec->unlimited || !inspector.vacant.empty();
    if (has_room && ever_open(inspector) && std::ranges::none_of(inspector.members, has_it)) return true;
  }
  return std::ranges::any_of(tasks_on(machine),
                             [&](const Task& task) { return ever_served(machine, task) && ever_fits(machine, task); });
}

bool StuckCheck::nothing_can_move() const {
  if (!orders_.any_open() || orders_.more_coming() || transfers_.any() || queues_.any_patient()) return false;
  return std::ranges::none_of(floor_.groups, [&](const Group& group) {
    bool room = group.spec->unlimited;
    for (const Machine* machine : group.members) {
      if (machine->job && can_go_on(*machine)) return true;
      room = room || !machine->job;
    }
    return room && queues_.first(group).lot != nullptr && ever_open(group);
  });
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
  for (const Task& task : tasks_on(machine)) {
    std::vector<std::string> crews;
    for (const CrewId crew : task.crews() != nullptr ? *task.crews() : std::vector<CrewId>())
      crews.push_back(floor_.shop.crews[crew].name);
    if (!ever_served(machine, task)) {
      return fmt::format("{} on {} waits for {}, who are never on shift while it is open (let their calendars overlap)",
                         lot, group.name, listed(crews, "or"));
    }
    if (ever_fits(machine, task)) continue;
    return fmt::format(
        "a load of {} takes {}, which fits no shift of {}{} (lengthen a shift, load fewer pieces, or set `at_close: "
        "finish`)",
        lot, spoken(machine.progress->mean_loading + machine.progress->mean_cycle), group.name,
        crews.empty() ? "" : fmt::format(" from when {} are there", listed(crews, "or")));
  }
  return std::nullopt;
}

bool StuckCheck::waits_for_turn(const Lot& lot) const {
  const Sequences::Entry* next = sequences_.next(lot.sheet->machine);
  return next != nullptr && next->waiting != &lot && ever_open(floor_.groups[lot.sheet->machine]);
}

std::string StuckCheck::wait_in_queue(const Lot& lot) const {
  const Group& group = floor_.groups[lot.sheet->machine];
  const std::string start = fmt::format("{} waits for {}", name_of(lot), group.spec->name);
  if (!ever_open(group)) return start + ", which never opens again (give its calendar shifts)";
  if (waits_for_turn(lot)) {
    const Sequences::Entry* next = sequences_.next(group.id);
    return fmt::format("{}, whose sequence waits for {}/{} (reorder simulation.sequence)", start,
                       floor_.shop.orders[next->listed_setup.order].name, next->listed_setup.setup + 1);
  }
  const std::optional<Blockage> blockage = resources_.blocks(floor_.book.kits()[lot.sheet->kit]);
  if (!blockage) return start + ", which another lot holds";
  return fmt::format("{} waits for {} {}, which another lot holds", name_of(lot), kind_of(blockage->cause).subject,
                     subject_name(floor_.shop, blockage->cause, blockage->subject));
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
