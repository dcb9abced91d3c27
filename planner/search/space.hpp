#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "planner/model/objective.hpp"
#include "planner/search/gaps.hpp"
#include "planner/search/index_scores.hpp"

namespace shoptwin {

/// Charged for each broken rule, and more than any valid plan scores; so a search can work its way out of faults.
inline constexpr Score kViolation = Score{1} << 49;
inline constexpr Score kUnreachable = Score{1} << 62;

/// The operations to be done, by number and in order. Of each `one_of` group it holds exactly one.
using Sequence = std::vector<int>;

/// Where a setup happens: a machine with a clamping.
struct Station {
  GroupId machine_id;
  ClampingId clamping;
  int machine = 0;         ///< Numbered within the part.
  int magazine = 0;        ///< The pockets beside its resident tools; 0 where the part's tools always fit.
  bool in_turn = false;    ///< The clamping has `after` or `before`.
  Score opening = 0;       ///< For each setup here.
  Score tool_change = 0;   ///< For each change within a setup.
  Score wrap = 0;          ///< For a setup whose last tool is not its first.
  Score tool_load = 0;     ///< For each copy of a tool that a setup has to put into the magazine.
  IndexScores indexing{};  ///< Zero where all cuts can only have one direction.

  /// Whether it matters which tools a setup has used so far.
  bool minds_tools() const { return magazine > 0 || tool_load > 0; }
};

/// What a tool and its sisters take in a setup on one machine.
struct ToolOnMachine {
  int pockets = 0;
  int copies_to_load = 0;  ///< As many, unless the goal takes them to be in the magazine already.
};

/// One way to do an operation. Tools are numbered within the part from 1; 0 is no tool.
struct Choice {
  int station = 0;
  int tool = 0;    ///< Of a `tool_set`, the first.
  Score cost = 0;  ///< With the tool changes within a `tool_set`.
};

/// An operation as the searches see it.
struct Unit {
  std::vector<Choice> choices;  ///< By station; the stations of one machine are adjacent and have the same tools.
  std::vector<int> stations;
  std::vector<int> earlier;
  std::vector<int> later;
  std::vector<int> bonds;  ///< Its `same_setup` groups.
  int feature = -1;        ///< -1 where it cannot be split.
  int one_of = -1;
  bool removes_grip = false;  ///< It is among some clamping's `before`.
  Score cheapest = 0;
  Gap gap;
  std::vector<int> tool_set;
  int last_tool = 0;  ///< Of its `tool_set`; 0 if it has none.
  /// The people that it needs, as a number that follows those of the tools. 0 if it can share a setup with any other.
  int skill = 0;
  /// Only in a space that `has_indexing`: for each choice, the directions to pick from. None where indexing is free.
  std::vector<std::vector<DirectionNumber>> directions;

  /// The tools that it cuts with, in order, or just the tool 0. The choice must outlive the answer.
  std::span<const int> tools_for(const Choice& choice) const {
    return last_tool != 0 ? std::span<const int>(tool_set) : std::span(&choice.tool, 1);
  }
  int ends_with(const Choice& choice) const { return last_tool != 0 ? last_tool : choice.tool; }
};

/// Whether the scores allow for a lot that is held up on its way. Such a lot can need fewer of a pool's pallets.
enum class Delays : bool { none, any };

/// A part, its equipment and a goal, boiled down to numbers. It refers to the first two, which must outlive it.
struct SearchSpace {
  SearchSpace(const Part& of, const Equipment& with, const Goal& goal, Delays allowed_for = Delays::none);

  const Part& part;
  const Equipment& equipment;
  Objective objective;
  Delays delays;
  std::vector<Unit> units;
  std::vector<Station> stations;
  std::vector<ToolId> tools;
  std::vector<ToolOnMachine> tools_on_machines;   ///< By machine, and then by tool.
  std::vector<std::vector<int>> skill_conflicts;  ///< For each skill in turn, those that it cannot share a setup with.
  std::vector<std::vector<int>> bonds;
  std::vector<std::vector<int>> one_of;
  int machine_count = 0;
  int feature_count = 0;

  Score machine_change = 0;
  Score tool_change_across = 0;  ///< For a change from one setup to the next.
  Score split = 0;
  GapScores gaps;
  /// What one setup, one unit of cost or one second scores.
  double scale = 1;
  /// Of the cost or the seconds, what every plan pays and the scores leave out.
  double unavoidable = 0;
  /// How far rounding to scores may have moved a plan's cost or seconds; 0 if by less than the last digit shown.
  double blur = 0;

  bool has_turns = false;       ///< Some clamping has `after` or `before`.
  bool has_magazines = false;   ///< Some magazine can overflow.
  bool has_tool_loads = false;  ///< Some station charges for them.
  bool has_indexing = false;    ///< Some station charges for it.
  /// The score of an operation depends on more than the one before it: on splits, gaps, the setup's first tool, its
  /// directions, or the tools and skills that it has so far.
  bool has_memory = false;

  int size() const { return count_of(units); }
  /// In cost or seconds, the least that a plan with this score can come to.
  double least_value(Score score) const {
    return std::max(0.0, unavoidable + static_cast<double>(score) / scale - blur);
  }
  bool has_rules() const { return has_turns || !bonds.empty(); }
  /// The tool that counts as in use after an operation. In time and money, one that needs none leaves the spindle as it
  /// is.
  int tool_after(int held, int tool) const { return tool == 0 && goes_by_seconds(objective) ? held : tool; }
  bool changes_tool(int held, int tool) const {
    return held != tool && (!goes_by_seconds(objective) || (held != 0 && tool != 0));
  }
  /// Follows a setup's first tool and the one in use through an operation.
  void follow_tools(int unit, const Choice& choice, int& first_tool, int& tool) const {
    tool = tool_after(tool, choice.tool);
    if (first_tool == 0) first_tool = tool;
    if (units[unit].last_tool != 0) tool = units[unit].last_tool;
  }
  const ToolOnMachine& tool_on(const Station& at, int tool) const {
    return tools_on_machines[at.machine * tools.size() + tool];
  }
  Score loading(const Station& at, int tool) const { return tool_on(at, tool).copies_to_load * at.tool_load; }
  bool has_skill_conflicts() const { return !skill_conflicts.empty(); }
  const std::vector<int>& skills_against(int skill) const { return skill_conflicts[skill - tools.size()]; }
  /// The tools and skills together.
  int item_count() const { return count_of(tools) + count_of(skill_conflicts); }
  bool offers(int unit, int station) const;
  /// Every operation, alternatives and all, as near to file order as precedence allows.
  Sequence in_file_order() const;
  /// What a plan names as the cut's tool, which is none for a `tool_set`.
  ToolId chosen_tool(int unit, const Choice& choice) const {
    return tools[units[unit].last_tool != 0 ? 0 : choice.tool];
  }
};

}  // namespace shoptwin
