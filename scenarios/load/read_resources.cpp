#include <limits>

#include "scenarios/cad/read_means.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/load/reading.hpp"

namespace shoptwin {
namespace {

CalendarId read_calendar(const Reading& reading, const Value& value) {
  const auto id = value.id<CalendarId>(reading.calendars);
  return id ? CalendarId(id.index() + 1) : kAlwaysOpen;
}

/// Whether it adds to a list that nothing below it gives.
bool adds_to_nothing(const Value& value) { return value && value.node().is_addition(); }

CalendarId read_machine_calendar(const Reading& reading, const Value& value) {
  if (adds_to_nothing(value)) {
    value.warn_of_no_effect("with `add` on a machine that has no calendar, and so is always open; remove it");
    return kAlwaysOpen;
  }
  if (!value.is(Node::Kind::list)) return read_calendar(reading, value);
  const std::vector<Value> names = value.items();
  if (names.empty()) return kAlwaysOpen;
  Table<CalendarId, Calendar>& calendars = reading.shop.calendars;
  Calendar all = calendars[read_calendar(reading, names.front())];
  for (const Value& name : std::span(names).subspan(1)) all = all.joined_with(calendars[read_calendar(reading, name)]);
  return calendars.add(std::move(all));
}

void read_crews(const Reading& reading, const Value& machine, MachineGroup& group) {
  const Value crew = machine["crew"];
  const Value setters = machine["setup_crew"];
  if (!adds_to_nothing(crew)) group.crew = crew.ids<CrewId>(reading.crews);
  if (!setters || adds_to_nothing(setters)) group.setup_crew = group.crew;
  group.has_own_setup_crew = setters && !(adds_to_nothing(setters) && group.crew.empty());
  // More people must not make a machine need them.
  for (const Value& list : {crew, setters}) {
    if (adds_to_nothing(list) && group.crew.empty())
      list.warn_of_no_effect("with `add` on a machine that needs nobody; list its crews without `add`");
  }
  if (adds_to_nothing(setters) && group.crew.empty()) return;
  for (const CrewId id : setters.ids<CrewId>(reading.crews)) {
    if (!contains(group.setup_crew, id)) group.setup_crew.push_back(id);
  }
}

std::optional<Failures> read_failures(const Value& value) {
  if (!value) return std::nullopt;
  constexpr std::array<std::string_view, 2> kClocks{"busy", "open"};
  value.with_keys("failures");
  const std::size_t errors = value.problems().errors();
  const Failures failures{value.needs("between").random_duration(), value.needs("repair").random_duration(),
                          value["clock"].word(kClocks) == 1};
  if (failures.between.mean() == kNoTime && errors == value.problems().errors()) {
    value["between"].refuse("is zero, so the machine would never work; give more than zero");
  }
  return failures;
}

/// A number like 1.2, or a percentage.
double read_time_factor(const Value& value) {
  constexpr double kPercent = 100;
  const bool is_share = value.is(Node::Kind::text) && plainly(value.node().text).ends_with('%');
  return (is_share ? value.share(kPercent * limits::kLeastTimeFactor, kPercent * limits::kMostTimeFactor)
                   : value.number(limits::kLeastTimeFactor, limits::kMostTimeFactor))
      .value_or(1);
}

/// Only the reading of NC programs uses these, but a slip should show before there is any program.
void check_speeds_of_axes(const Value& machine) {
  constexpr double kLeast = 1e-3;
  constexpr double kMost = 1e9;
  for (const char* key : {"rapid", "acceleration"}) machine[key].number(kLeast, kMost);
}

Crew read_crew(const Reading& reading, const Value& entry) {
  entry.with_keys("crew");
  const CalendarId named = read_calendar(reading, entry["calendar"]);
  const auto [most, absences] = read_count(entry, reading.shop.clock);
  Crew crew{entry.key(), most, named, read_money(entry["hourly_rate"]), reading.premiums[named], absences, named};
  // A crew without people is off shift for every rule that asks whether somebody is there.
  if (const std::vector<Period> empty = absences.periods_without(0, most); !empty.empty())
    crew.calendar = reading.shop.calendars.add(reading.shop.calendars[named].closed_during(empty));
  return crew;
}

MachineGroup read_machine(const Reading& reading, const Value& entry) {
  entry.with_keys("machine");
  MachineGroup group;
  group.name = entry.key();
  const Value count = entry["count"];
  group.unlimited = count.is(Node::Kind::text) && plainly(count.node().text) == "unlimited";
  if (!group.unlimited) {
    ChangingCount machines = read_count(entry, reading.shop.clock);
    group.count = machines.most;
    group.absences = std::move(machines.absences);
  } else if (!entry["count_from"].entries().empty()) {
    entry["count_from"].refuse(
        "does not go with `count: unlimited`; give a number of machines, or give the shifts of its calendar `since` "
        "and `until`");
  }
  group.calendar = read_machine_calendar(reading, entry["calendar"]);
  group.working_day = reading.shop.calendars[group.calendar].working_day();
  group.setup_time = entry["setup_time"].random_duration();
  group.load_time = entry["load_time"].random_duration();
  group.tool_change_time = entry["tool_change_time"].random_duration();
  group.index_time = entry["index_time"].random_duration();
  group.time_factor = read_time_factor(entry["time_factor"]);
  check_speeds_of_axes(entry);
  group.efficiency = entry["efficiency"].share(limits::kLeastEfficiency, limits::kMostEfficiency).value_or(1);
  group.magazine = entry["magazine"].whole(1, 1'000'000);
  read_crews(reading, entry, group);
  group.attended = entry["attended"].flag().value_or(false);
  if (group.attended && entry["crew"].items().empty()) {
    reading.problems().warning(entry["attended"].origin(),
                               "{} is attended but has no `crew`, so it needs nobody; name one", group.name);
  }
  if (group.unlimited)
    entry["changeovers"].warn_of_no_effect("on an unlimited group, where each lot gets a new machine; remove it");
  group.failures = read_failures(entry["failures"]);
  for (const Value& service : entry["maintenance"].items()) {
    const Period period = read_period(service.with_keys("maintenance"), reading.shop.clock);
    const auto member = service["member"].whole(1, limits::kCount);
    if (member && (group.unlimited || *member > group.count)) {
      service["member"].refuse(
          group.unlimited ? "is not a machine of an unlimited group; leave it out"
                          : fmt::format("is not a machine of {}, which has {}; correct it", group.name, group.count));
    }
    group.maintenance.push_back({period, member ? std::optional(*member - 1) : std::nullopt});
  }
  group.hourly_rate = read_money(entry["hourly_rate"]);
  if (group.unlimited)
    entry["daily_cost"].warn_of_no_effect("on an unlimited group, which has no number of machines; use `hourly_rate`");
  if (const double cost = read_money(entry["daily_cost"]); !group.unlimited) group.daily_cost = cost;
  group.cost_per_operation = read_money(entry["cost_per_operation"]);
  return group;
}

}  // namespace

void read_resources(Reading& reading) {
  Shop& shop = reading.shop;
  // Only the expansion of CAD parts uses these, but a slip should show before there is any such part.
  read_means(reading.root);
  read_materials(reading.root);
  for (const Value& entry : reading.root["crews"].entries()) {
    reading.crews.add(entry.key());
    shop.crews.add(read_crew(reading, entry));
  }
  std::int64_t machines = 0;
  for (const Value& entry : reading.root["machines"].entries()) {
    reading.machines.add(entry.key());
    machines += shop.machines[shop.machines.add(read_machine(reading, entry))].count;
    reading.scenario.machine_origins.add(entry.node().key_origin());
  }
  if (machines > limits::kMachines || count_of(shop.machines) > limits::kCount) {
    reading.root["machines"].refuse(
        fmt::format("there are more than {} groups or {} machines, the limit", limits::kCount, limits::kMachines));
  }
  for (const Value& entry : reading.root["fixtures"].entries()) {
    entry.with_keys("fixture");
    reading.fixtures.add(entry.key());
    shop.fixtures.add({entry.key(), entry["count"].whole(1, limits::kCount).value_or(1),
                       entry["setup_time"].random_duration(), entry["load_time"].random_duration(),
                       entry["mount_time"].random_duration(), entry["faces"].whole(1, limits::kFaces).value_or(1)});
  }
  for (const Value& entry : reading.root["tools"].entries()) {
    entry.with_keys("tool");
    reading.tools.add(entry.key());
    reading.scenario.tool_sizes.add(tool_size_text(entry));
    // Like a machine's speeds, it is only checked here.
    entry["number"].whole(0, std::numeric_limits<int>::max());
    const int sisters = entry["sisters"].whole(0, limits::kSisters).value_or(0);
    if (sisters > 0 && !entry["life"]) {
      reading.problems().warning(entry["sisters"].origin(),
                                 "{} has no `life`, so its sisters take pockets but never take over; give it one",
                                 entry.key());
    }
    for (const char* key : {"price", "replace_time", "on_hand"}) {
      if (!entry["life"] && !entry[key].is_recorded())
        entry[key].warn_of_no_effect(
            fmt::format("without a `life`, because {} is never replaced; add one", entry.key()));
    }
    shop.tools.add({entry.key(), entry["count"].whole(1, limits::kCount), entry["life"].positive_duration(),
                    entry["replace_time"].random_duration(), read_money(entry["price"]),
                    read_money(entry["cost_per_operation"]), sisters, entry["on_hand"].whole(0, limits::kQuantity)});
  }
}

void read_changeovers(Reading& reading) {
  // A shop's file may well list families that this week's parts do not have, so only a near miss is worth a word.
  const auto family = [&](const Value& entry) {
    if (reading.families.lookup(entry.key())) return entry.key_id<FamilyId>(reading.families);
    if (const auto question = reading.families.near_miss(entry.key()))
      reading.problems().warning(entry.node().key_origin(), "there is no part family {}; {}", in_quotes(entry.key()),
                                 *question);
    return FamilyId();
  };
  for (const Value& machine : reading.root["machines"].entries()) {
    MachineGroup& group = reading.shop.machines[machine.key_id<GroupId>(reading.machines)];
    for (const Value& from : machine["changeovers"].entries()) {
      const FamilyId left = family(from);
      for (const Value& to : from.entries()) {
        const RandomDuration extra = to.random_duration();
        if (const FamilyId entered = family(to); left && entered) group.changeovers[{left, entered}] = extra;
      }
    }
  }
}

}  // namespace shoptwin
