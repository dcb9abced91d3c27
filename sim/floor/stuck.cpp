#include "sim/floor/stuck.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "planner/words.hpp"

namespace shoptwin {
namespace {

std::string name_of(const Lot& lot) { return fmt::format("{}/{}", lot.order->name(), lot.setup + 1); }

const std::vector<CrewId>* crews_wanted(const Machine& machine) {
  return machine.job ? machine.job->task.crews() : nullptr;
}

}  // namespace

Instant StuckCheck::judged_from() const {
  // A calendar that is open up to the horizon need say nothing of the time after it.
  return floor_.now == floor_.horizon ? floor_.now - Duration(1) : floor_.now;
}

bool StuckCheck::ever_open(const Group& group) const {
  return floor_.shop.calendars[group.spec->calendar].meets(Calendar(), judged_from());
}

bool StuckCheck::ever_served(const Machine& machine) const {
  const std::vector<CrewId>* crews = crews_wanted(machine);
  if (crews == nullptr) return ever_open(*machine.group);
  const auto& calendars = floor_.shop.calendars;
  return std::ranges::any_of(*crews, [&](CrewId crew) {
    return calendars[machine.group->spec->calendar].meets(calendars[floor_.shop.crews[crew].calendar], judged_from());
  });
}

bool StuckCheck::nothing_can_move() const {
  if (!orders_.any_open() || orders_.more_coming() || queues_.any_patient()) return false;
  return std::ranges::none_of(floor_.groups, [&](const Group& group) {
    bool room = group.spec->unlimited;
    for (const Machine* machine : group.members) {
      if (machine->job && ever_served(*machine)) return true;
      room = room || !machine->job;
    }
    return room && queues_.first(group).lot != nullptr && ever_open(group);
  });
}

bool StuckCheck::machine_blocked() const {
  return std::ranges::any_of(floor_.machines, [&](const Machine* machine) {
    return machine->job && ever_open(*machine->group) && !ever_served(*machine);
  });
}

std::string StuckCheck::wait_on_machine(const Machine& machine, const Lot& lot) const {
  const std::string& group = machine.group->spec->name;
  if (!ever_open(*machine.group)) {
    return fmt::format("{} is on {}, which never opens again (give its calendar shifts)", name_of(lot), group);
  }
  std::vector<std::string> crews;
  for (const CrewId crew : *crews_wanted(machine)) crews.push_back(floor_.shop.crews[crew].name);
  return fmt::format("{} on {} waits for {}, who are never on shift while it is open (let their calendars overlap)",
                     name_of(lot), group, listed(crews, "or"));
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
                       floor_.shop.orders[next->turn.order].name, next->turn.setup + 1);
  }
  const int pool = tooling_.lacking(floor_.book.kits()[lot.sheet->kit]);
  if (pool < 0) return start + ", which another lot holds";
  return fmt::format("{} waits for {}, which another lot holds", name_of(lot),
                     floor_.book.holds_fixtures(pool) ? "fixture " + floor_.shop.fixtures[FixtureId(pool)].name
                                                      : "tool " + floor_.shop.tools[floor_.book.tool_of(pool)].name);
}

void StuckCheck::report() {
  Replication& result = floor_.result;
  result.ending = Replication::Ending::stuck;
  constexpr std::size_t kMostNamed = 10;
  std::vector<std::string> waits;
  for (const Machine* machine : floor_.machines) {
    if (machine->job && !ever_served(*machine)) waits.push_back(wait_on_machine(*machine, *machine->job->lot));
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
                  : fmt::format("{}; and {} behind them", text, counted(static_cast<long long>(others), "more lot"));
}

}  // namespace shoptwin
