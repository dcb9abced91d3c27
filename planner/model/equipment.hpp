#pragma once

#include <map>
#include <optional>
#include <string>

#include "planner/core/ids.hpp"
#include "planner/core/random_duration.hpp"
#include "planner/core/working_time.hpp"

namespace shoptwin {

/// Every shop's first calendar, for whatever names none.
inline constexpr CalendarId kAlwaysOpen{0};

struct Failures {
  RandomDuration between;
  RandomDuration repair;
  bool on_open_clock = false;  ///< `between` counts open time; otherwise busy time.
};

struct Maintenance {
  Period period;
  std::optional<int> member;  ///< From 0; none: all of the group.
};

/// A furnace or washer, which takes several lots of one recipe at once.
struct Charge {
  int pieces = 1;
  Duration wait{};  ///< For company, before a lot goes in a charge that is not full.
};

/// After each changeover the machine stands until another group has passed a piece.
struct FirstPiece {
  GroupId inspector;
  RandomDuration time;
};

/// What a machine does about a cycle when its calendar closes.
enum class AtClose { pause, finish, fit };

/// Identical machines that share one queue.
struct MachineGroup {
  std::string name;
  int count = 1;
  bool unlimited = false;  ///< A supplier: each lot gets a new machine.
  CalendarId calendar = kAlwaysOpen;
  RandomDuration setup_time;
  RandomDuration load_time;
  RandomDuration tool_change_time;
  std::optional<int> magazine;
  std::vector<CrewId> crew;
  std::vector<CrewId> setup_crew;
  bool attended = false;
  double efficiency = 1;
  std::map<std::pair<FamilyId, FamilyId>, RandomDuration> changeovers;
  std::optional<Failures> failures;
  std::vector<Maintenance> maintenance;
  double hourly_rate = 0;
  double daily_cost = 0;  ///< Of each machine.
  double cost_per_operation = 0;
  std::optional<Charge> charge;
  std::optional<FirstPiece> first_piece;
  int pallets = 1;
  RandomDuration pallet_change_time;
  AtClose at_close = AtClose::pause;
  CalendarId whole_shifts = kAlwaysOpen;  ///< Unless it pauses at closing: its calendar without the breaks.
  Duration working_day = kDay;            ///< Its calendar's open time on an ordinary working day.

  /// What a task takes on this group, given its length at an efficiency of 100%.
  Duration paced(Duration time) const { return at_efficiency(time, efficiency); }
  /// Of its first pieces; none if they are not inspected.
  GroupId inspector() const { return first_piece ? first_piece->inspector : GroupId(); }
  /// What a changeover takes more when it goes from one family to another; null if nothing.
  const RandomDuration* family_change(FamilyId from, FamilyId to) const {
    const auto found = changeovers.find({from, to});
    return found != changeovers.end() ? &found->second : nullptr;
  }
};

struct Fixture {
  std::string name;
  int count = 1;
  RandomDuration setup_time;
  RandomDuration load_time;
  RandomDuration mount_time;  ///< In a changeover, unless a copy is on the machine already.
};

struct Tool {
  std::string name;
  std::optional<int> count;  ///< None: every machine has its own copy.
  std::optional<Duration> life;
  RandomDuration replace_time;
  double price = 0;
  double cost_per_operation = 0;
};

/// The machines, fixtures and tools of a shop. With a part, that is all that a plan depends on. The calendars and crews
/// that they name are the simulation's business, and are in `Shop`.
struct Equipment {
  Table<GroupId, MachineGroup> machines;
  Table<FixtureId, Fixture> fixtures;
  Table<ToolId, Tool> tools;
  RandomDuration move_time;  ///< From one machine group to another, after an operation that has none of its own.

  /// Whether a new tool, if there is one, survives one cut of this length.
  bool lasts(ToolId tool, Duration cut) const { return !tool || cut <= tools[tool].life.value_or(kNever); }
};

}  // namespace shoptwin
