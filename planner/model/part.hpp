#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "planner/core/ids.hpp"
#include "planner/core/random_duration.hpp"

namespace shoptwin {

enum class Stage { none, rough, semi_finish, finish };

/// What a supplier charges for an operation.
struct SupplierPrice {
  double for_piece = 0;
  double for_lot_at_least = 0;

  bool is_given() const { return for_piece > 0 || for_lot_at_least > 0; }
};

/// What an operation takes on one machine, as the scenario gives it: at an efficiency of 100%.
struct Times {
  RandomDuration time;
  RandomDuration lot_time;
  RandomDuration setup_time;
  int lead_days = 0;  ///< Working days at a supplier.
  RandomDuration time_per_load{};
  /// The time of each tool in the operation's `tool_set` on this machine, in place of the set's own. A program always
  /// has them, and they are for a whole load. If it calls no tool, it has one time.
  std::vector<RandomDuration> tool_times{};
  SupplierPrice price{};
};

/// A machine that can do an operation. The durations are what the operation adds to a setup there, on average and at
/// that machine's efficiency; `machine_option` works them out from `given`.
struct MachineOption {
  GroupId machine;
  Times given{};
  Duration time{};  ///< For each piece.
  Duration lot_time{};
  Duration setup_time{};
  Duration wear{};           ///< Of its tool, by one piece.
  Duration time_per_load{};  ///< With its program.
};

/// One tool of an operation that needs several.
struct SetTool {
  ToolId tool;
  std::optional<RandomDuration> time{};  ///< For each piece. None: the tools share the operation's time evenly.
};

/// One cut to be made, with the candidates for it.
struct Operation {
  std::string name;
  std::string feature;  ///< The first of its `features`. Empty: a feature of its own.
  Stage stage = Stage::none;
  std::vector<MachineOption> machines;
  std::vector<DirectionId> directions;  ///< Empty: needs no clamping and fits any.
  std::vector<ToolId> tools;            ///< Any one will do. Empty: it needs no tool, or a `tool_set`.
  std::vector<OperationId> after;
  GroupId planned;  ///< Of a step, the candidate that the shop plans on; none: the best by the objective.

  RandomDuration wait_time{};                 ///< After its setup, which takes the longest of its operations'.
  std::optional<RandomDuration> move_time{};  ///< Likewise; if none of them has one, the shop's.
  std::optional<int> send_ahead{};  ///< The pieces in a transfer batch. A setup takes the smallest of its operations'.
  double scrap = 0;
  double rework_share = 0;  ///< Of the pieces that are not scrapped.
  RandomDuration rework_time{};
  std::string recipe{};             ///< In a charge; empty: its part and name.
  std::optional<int> number{};      ///< By which the shop knows this step of a routing.
  bool is_drawn_per_order = false;  ///< One sample of `time` holds for all pieces of an order, and so for loads.
  /// It needs all of these, and cuts with each in turn. Either all have a time or none has. If they have, each
  /// machine's `time` is the sum of their means. For a program, these are its tool calls, so a tool may come twice.
  std::vector<SetTool> tool_set{};
  RandomDuration prepare_time{};  ///< Away from the machine, before the changeover.
  // A skill: where these are not empty, they stand in for the machine's in any setup that holds the operation.
  std::vector<CrewId> crew{};
  std::vector<CrewId> setup_crew{};
  int crew_size = 0;                    ///< The people in its own `crew`.
  int people = 1;                       ///< Who are needed at once for its setup's loading and attended work.
  std::vector<std::string> features{};  ///< All that it works on, such as several like holes.
  std::string program{};                ///< The file of the NC program that gives its tools and times, if any.
  bool is_estimated = false;            ///< Its times were calculated, not measured.
  std::string notes{};
  /// Only a step under `first` or `last` has one. No other operation fits that clamping, so the step is a setup of its
  /// own. Its `after` and that of the other operations keep it in its place.
  ClampingId own_clamping{};

  bool runs_program() const { return !program.empty(); }
  /// Its `features`, or else its `feature` if it has one.
  std::span<const std::string> all_features() const {
    return features.empty() ? std::span(&feature, feature.empty() ? 0 : 1) : std::span(features);
  }
  /// Its place among `machines`, if the machine is a candidate.
  std::optional<std::size_t> option_on(GroupId machine) const;
  /// No time at all on a machine that is no candidate.
  const MachineOption& on(GroupId machine) const;
  Duration time_on(GroupId machine) const { return on(machine).time; }
  Duration wear_on(GroupId machine) const { return on(machine).wear; }
  /// The time of the tool at that place in the `tool_set`; null if the tools share the operation's time evenly.
  const RandomDuration* time_of_tool(std::size_t place, const Times& times) const;
  /// The mean cut of the tool at that place, at an efficiency of 100%. It is for one piece, or in a program for one
  /// load.
  Duration cut_with(std::size_t place, const Times& times) const;
  /// The mean time of its program for one load, at an efficiency of 100%; none if it has no program.
  Duration program_time(const Times& times) const;
  /// Whether the tool at that place in the `tool_set` has had a turn before.
  bool repeats_tool(std::size_t place) const {
    return runs_program() &&
           std::ranges::count(std::span(tool_set).first(place), tool_set[place].tool, &SetTool::tool) > 0;
  }
  /// Calls `take` once with each tool that it cuts with, in order: its `tool_set`, or else the chosen one if there is
  /// any.
  template <class Take>
  void for_each_tool(ToolId chosen, Take take) const {
    for (std::size_t place = 0; place < tool_set.size(); ++place) {
      if (!repeats_tool(place)) take(tool_set[place].tool);
    }
    if (chosen && tool_set.empty()) take(chosen);
  }
};

/// One of so many even shares of a time. They differ by a millisecond at most, and add up to the whole.
inline Duration even_share(Duration whole, int place, int shares) {
  return whole * (place + 1) / shares - whole * place / shares;
}

/// Whether the people that two operations need allow them to be in one setup.
bool skills_agree(const Operation& a, const Operation& b);
/// Why they do not, like "drill and weld name a different `crew`".
std::string skill_conflict(const Operation& a, const Operation& b);
/// False for an operation that agrees with every other.
inline bool has_skills(const Operation& operation) {
  return !operation.crew.empty() || !operation.setup_crew.empty() || operation.people > 1;
}

/// One way of holding the part.
struct Clamping {
  std::string name;
  FixtureId fixture;
  std::vector<DirectionId> directions;
  std::vector<GroupId> machines;    ///< Empty: any.
  std::vector<OperationId> after;   ///< It locates on these, so earlier setups must have cut them.
  std::vector<OperationId> before;  ///< It grips what these remove, so no earlier setup may have cut them.
  int pieces_per_load = 1;
  std::string notes{};
  bool is_of_step = false;  ///< It is the `own_clamping` of a step under `first` or `last`, and users never see it.

  // When it can be used is stated here and nowhere else. An operation that the plan leaves out is neither cut nor to
  // come.
  bool has_turn() const { return !after.empty() || !before.empty(); }
  /// The first operation that keeps it from being used yet, or none.
  template <class Test>
  OperationId waits_for(Test is_to_come) const {
    const auto found = std::ranges::find_if(after, is_to_come);
    return found != after.end() ? *found : OperationId();
  }
  /// The first operation that keeps it from being used any more, or none.
  template <class Test>
  OperationId lost_to(Test is_cut) const {
    const auto found = std::ranges::find_if(before, is_cut);
    return found != before.end() ? *found : OperationId();
  }
  template <class ToCome, class Cut>
  bool is_usable(ToCome is_to_come, Cut is_cut) const {
    return !waits_for(is_to_come) && !lost_to(is_cut);
  }
  /// The first and last place in a sequence at which a setup in it can begin. `place_of` gives nothing for an
  /// operation that is left out.
  template <class Place>
  std::pair<int, int> turn(Place place_of, int length) const {
    std::pair<int, int> places{0, length};
    for (const OperationId id : after) places.first = std::max(places.first, place_of(id).value_or(-1) + 1);
    for (const OperationId id : before) places.second = std::min(places.second, place_of(id).value_or(length));
    return places;
  }

  bool suits(GroupId machine) const { return machines.empty() || contains(machines, machine); }
};

/// What is to be made. In a routed part, operation i has clamping i to itself and follows operation i - 1.
/// In any other, the steps under `first` stand before the operations, and those under `last` behind them.
struct Part {
  std::string name;
  bool routed = false;
  FamilyId family;
  Table<OperationId, Operation> operations;
  Table<ClampingId, Clamping> clampings;
  Table<DirectionId, std::string> directions;
  std::vector<std::vector<OperationId>> same_setup;
  std::vector<std::vector<OperationId>> one_of;  ///< No operation is in two of these.
  std::string notes;
  std::optional<double> material_cost{};  ///< For each piece that is begun.
  double one_time_cost = 0;               ///< Such as programming. Only a quote counts it.

  /// Whether the operation is a step of a routing, or of `first` or `last`, and so a setup of its own.
  bool is_step(OperationId operation) const { return routed || operations[operation].own_clamping; }
  /// The clamping that holds a step's fixture and pieces per load; none for any other operation.
  ClampingId clamping_of_step(OperationId operation) const {
    return routed ? ClampingId(operation.index()) : operations[operation].own_clamping;
  }
  /// Whether it is one of the part's `clampings`, which plans and reports name. It may be none, or that of a step.
  bool is_named(ClampingId clamping) const { return clamping && !routed && !clampings[clamping].is_of_step; }
  const Times& times(OperationId operation, GroupId machine) const { return operations[operation].on(machine).given; }
  /// Whether the operation can be cut in the clamping, which may be none.
  bool reaches(OperationId operation, ClampingId clamping) const;
  /// The operation's first direction that the clamping offers, or none.
  DirectionId direction_in(OperationId operation, ClampingId clamping) const;
  FixtureId fixture_of(ClampingId clamping) const { return clamping ? clampings[clamping].fixture : FixtureId(); }
  int pieces_per_load(ClampingId clamping) const { return clamping ? clampings[clamping].pieces_per_load : 1; }
  std::vector<std::string> names_of(const std::vector<OperationId>& some) const;
};

/// For each operation, those that must come before it: its `after`, and earlier stages of its features.
Table<OperationId, std::vector<OperationId>> predecessors(const Part& part);

/// For each operation, the feature whose splits between setups it counts towards; empty if it has none. Features that
/// one operation works on together count as one. The names point into the part.
Table<OperationId, std::string_view> features_for_splits(const Part& part);

/// Operations that each wait for the next and so can never be done; empty if there are none.
std::vector<OperationId> find_circle(const Part& part);

}  // namespace shoptwin
