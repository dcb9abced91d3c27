#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "planner/model/lot_time.hpp"

namespace shoptwin {

enum class Objective { setups, cost, time, money };
inline constexpr std::array<std::string_view, 4> kObjectiveNames{"setups", "cost", "time", "money"};

/// Whether the objective counts what a setup really takes, second by second.
constexpr bool goes_by_seconds(Objective objective) {
  return objective == Objective::time || objective == Objective::money;
}

/// What the `cost` objective charges besides each operation's machine and tool.
struct ChangeCosts {
  double setup = 0;
  double machine_change = 0;
  double tool_change = 0;
};

/// What a second of each thing is worth. A setup pays for its machine and fixture as long as it lasts, and a cut for
/// its tool. With machines at 1 and all else at 0, the cheapest plan is the quickest.
struct Prices {
  Table<GroupId, double> machines;
  Table<FixtureId, double> fixtures;
  Table<ToolId, double> tools;
  double moving = 1;
  double each_setup = 0;  ///< Whatever its length.
  /// For each machine group, the price of one pocket: a setup there pays it once for each copy of a tool that it needs
  /// in the magazine. Sisters count, and so do tools that are `loaded` at the start; resident tools do not. It is not a
  /// price for a second: at 60, a pocket is as dear as a minute on a machine whose price is 1. It comes on top of the
  /// `tool_load_time`, which is paid for like any other time of the changeover, and it applies to a machine without one
  /// too. It is never negative. An empty table means no such price anywhere.
  Table<GroupId, double> tool_loads{};

  static Prices of_time(const Equipment& equipment);
  double of_tool_load(GroupId machine) const { return tool_loads.empty() ? 0 : tool_loads[machine]; }
  /// What the setup pays by `tool_loads`.
  double of_tool_loads(const CompiledSetup& setup) const;
};

/// A resource that takes time to install, on a machine group where a plan could leave it for a later setup.
struct Installation {
  GroupId machine;
  ResourceId resource;
  Duration time;

  auto operator<=>(const Installation&) const = default;
};

/// What makes one plan of a part better than another.
struct Goal {
  Objective objective = Objective::setups;
  ChangeCosts costs;
  double lot_size = 1;
  std::optional<Prices> prices;  ///< Weights for the `time` objective.
  /// What some valid plan is known to come to. Nothing dearer than that need be told apart.
  std::optional<double> known_value{};
  /// A search charges these to no setup, and any other installation to each setup that has it; see search/reuse.hpp.
  std::vector<Installation> taken_as_done{};
};

/// A plan's figures under every objective.
struct PlanFigures {
  int setups = 0;
  int splits = 0;
  int tool_changes = 0;
  int machine_changes = 0;
  double cost = 0;     ///< Under the objective `money` the lot's own cost, and otherwise what `cost` counts.
  double piece_s = 0;  ///< Loading and cutting one piece, and its share of the lot's indexing.
  double lot_s = 0;    ///< One lot from its first changeover to its end, without queueing.

  double value(Objective objective) const;
};

/// Whether the objective is `cost` and has no price for anything that the part could use, so that it cannot tell one
/// plan from another.
bool has_nothing_to_count(const Part& part, const Equipment& equipment, const Goal& goal);

PlanFigures measure(const Part& part, const Equipment& equipment, const Goal& goal, const Plan& plan);

}  // namespace shoptwin
