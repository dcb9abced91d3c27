#pragma once

#include <map>
#include <optional>
#include <string>

#include "planner/core/ids.hpp"
#include "planner/core/random_duration.hpp"
#include "planner/core/working_time.hpp"
#include "planner/model/changing_count.hpp"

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
  int count = 1;  ///< The most that it ever has.
  Absences absences;
  bool unlimited = false;  ///< A supplier: each lot gets a new machine.
  CalendarId calendar = kAlwaysOpen;
  RandomDuration setup_time;
  RandomDuration load_time;
  RandomDuration tool_change_time;
  RandomDuration index_time;                     ///< To turn the table from one direction of a setup to another.
  std::optional<int> magazine;                   ///< Its pockets; none: as many as are needed.
  std::optional<RandomDuration> tool_load_time;  ///< To put one copy of a tool into the magazine.
  std::vector<ToolId> loaded;                    ///< In the magazine at the start, besides those that are
  std::vector<ToolId> resident;                  ///< there for good.
  std::vector<CrewId> crew;
  std::vector<CrewId> setup_crew;
  bool has_own_setup_crew = false;  ///< Otherwise changeovers fall to whichever crew does the loading.
  bool attended = false;
  double efficiency = 1;
  double time_factor = 1;  ///< The times of estimated operations on it have been multiplied by this.
  std::map<std::pair<FamilyId, FamilyId>, RandomDuration> changeovers;
  std::optional<Failures> failures;
  std::vector<Maintenance> maintenance;
  double hourly_rate = 0;
  double daily_cost = 0;     ///< Of each machine.
  double overhead_rate = 0;  ///< For each hour: its share of the `daily_cost`, and `quoting.overhead_rate`.
  double cost_per_operation = 0;
  std::optional<Charge> charge;
  std::optional<FirstPiece> first_piece;
  int pallets = 1;
  int pool = 0;  ///< The pallets of a pallet pool, which carry different lots at once; 0: it is no pool.
  RandomDuration prove_out_time;
  RandomDuration pallet_change_time;
  AtClose at_close = AtClose::pause;
  CalendarId whole_shifts = kAlwaysOpen;  ///< Unless it pauses at closing: its calendar without the breaks.
  Duration working_day = kDay;            ///< Its calendar's open time on an ordinary working day.

  int count_at(Instant instant) const { return count - absences.at(instant); }
  /// What a task takes on this group, given its length at an efficiency of 100%.
  Duration paced(Duration time) const { return at_efficiency(time, efficiency); }
  /// Whether a tool stays in its magazine after the setup that needed it.
  bool keeps_tools() const { return tool_load_time || pool > 0 || !loaded.empty() || !resident.empty(); }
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
  RandomDuration mount_time;  ///< In a changeover, unless a copy is on the machine or pallet already.
  int faces = 1;              ///< The loads that it carries at once in a pallet pool.
};

struct Tool {
  std::string name;
  std::optional<int> count;  ///< None: every machine has its own copy.
  std::optional<Duration> life;
  RandomDuration replace_time;
  double price = 0;
  double cost_per_operation = 0;
  int sisters = 0;               ///< Further copies that lie beside it in a magazine, and take over when it is worn.
  std::optional<int> on_hand{};  ///< The new ones in stock.
  int resident_machines = 0;     ///< The machines, not groups, in which it is resident.

  /// The copies in each magazine in which it is resident. Those machines share a `count` evenly.
  int resident_copies() const {
    return count && resident_machines > 0 ? std::min(1 + sisters, *count / resident_machines) : 1 + sisters;
  }
  /// The counted copies that can go from machine to machine; none if it has no `count`.
  std::optional<int> movable() const {
    return count ? std::optional(*count - resident_machines * resident_copies()) : std::nullopt;
  }
  /// The most copies that any other machine puts into its magazine.
  int copies_loaded() const { return std::min(1 + sisters, movable().value_or(1 + sisters)); }
};

/// The machines, fixtures and tools of a shop. With a part, that is all that a plan depends on. The calendars and crews
/// that they name are the simulation's business, and are in `Shop`.
struct Equipment {
  Table<GroupId, MachineGroup> machines;
  Table<FixtureId, Fixture> fixtures;
  Table<ToolId, Tool> tools;
  RandomDuration move_time;  ///< From one machine group to another, after an operation that has none of its own.

  Table<CrewId, double> wages{};  ///< Each crew's `hourly_rate`. It may be empty if none has one.

  double wage_of(CrewId crew) const { return wages.empty() ? 0 : wages[crew]; }
  /// Whether a new tool, if there is one, survives one cut of this length.
  bool lasts(ToolId tool, Duration cut) const { return !tool || cut <= tools[tool].life.value_or(kNever); }
  bool is_resident(GroupId machine, ToolId tool) const { return contains(machines[machine].resident, tool); }
  /// False for a counted tool all of whose copies are resident in other machines. The tool may be none.
  bool can_get(GroupId machine, ToolId tool) const {
    return !tool || tools[tool].movable() != 0 || is_resident(machine, tool);
  }
  /// The pockets that a setup needs for a tool and its sisters. A resident tool needs none of the setup's.
  int pockets_for(GroupId machine, ToolId tool) const {
    return is_resident(machine, tool) ? 0 : tools[tool].copies_loaded();
  }
  /// The pockets that a machine's resident tools leave for others; none if there is no limit.
  std::optional<int> pockets_left(GroupId machine) const {
    std::optional<int> left = machines[machine].magazine;
    for (const ToolId tool : machines[machine].resident) {
      if (left) *left -= tools[tool].resident_copies();
    }
    return left;
  }
};

}  // namespace shoptwin
