#pragma once

#include <span>
#include <utility>

#include "planner/core/sample_keys.hpp"
#include "planner/model/equipment.hpp"
#include "planner/model/machine_state.hpp"
#include "planner/model/part.hpp"
#include "planner/model/plan.hpp"

namespace shoptwin {

enum class StepKind : std::uint8_t {
  changeover,
  lead,
  lot_work,
  loading,
  charging,  ///< The loading of a furnace, for all its lots.
  pallet_change,
  load_work,
  replacement,
  tool_change,
  indexing,  ///< The table turns to another direction.
  cut,
  rework,
  inspection,  ///< On the inspector's machine.
  prove_out,   ///< On a pool's spindle, before the first cycle after a changeover.
  preparation  ///< Away from the machine.
};

/// What holds for every step of one kind.
struct StepRule {
  /// Once for the lot, once for each load, or for each piece of each load.
  enum class Scope : std::uint8_t { lot, load, piece };
  /// Whose hands it takes. A loader is one of the `crew`, and so is an attendant, but only on an `attended` machine.
  enum class Needs : std::uint8_t { nobody, setter, loader, attendant };
  /// What it does when its machine closes or stops.
  enum class AtClosing : std::uint8_t { pauses, goes_on };

  Scope scope;
  Needs needs;
  MachineState state;
  AtClosing at_closing = AtClosing::pauses;
};

constexpr StepRule rule_of(StepKind kind) {
  using enum StepRule::Scope;
  using enum StepRule::Needs;
  switch (kind) {
    case StepKind::changeover:
    case StepKind::prove_out:
    case StepKind::preparation:
      return {lot, setter, MachineState::setup};
    case StepKind::lead:
      return {lot, nobody, MachineState::run, StepRule::AtClosing::goes_on};
    case StepKind::lot_work:
    case StepKind::inspection:
      return {lot, attendant, MachineState::run};
    case StepKind::charging:
      return {load, loader, MachineState::load};
    case StepKind::pallet_change:
      return {load, nobody, MachineState::load};
    case StepKind::load_work:
      return {load, attendant, MachineState::run};
    case StepKind::indexing:
      return {load, attendant, MachineState::tool_change};
    case StepKind::loading:
      return {piece, loader, MachineState::load};
    case StepKind::replacement:
      return {piece, loader, MachineState::tool_change};
    case StepKind::tool_change:
      return {piece, attendant, MachineState::tool_change};
    case StepKind::cut:
    case StepKind::rework:
      break;
  }
  return {piece, attendant, MachineState::run};
}

/// Calls `take(kind of step, time, purpose)` for each time that an operation brings into a setup on one of its
/// machines, but for the times of its single tools. The steps, the planner's mean times and whether a shop has chance
/// all come from here.
template <class Take>
void for_each_time(const Operation& operation, const Times& times, Take take) {
  take(StepKind::changeover, times.setup_time, Purpose::operation_setup);
  take(StepKind::lot_work, times.lot_time, Purpose::lot_time);
  take(StepKind::load_work, times.time_per_load, Purpose::load_work);
  take(StepKind::cut, times.time, Purpose::cut);
  if (operation.rework_share > 0) take(StepKind::rework, operation.rework_time, Purpose::rework);
}

/// One thing that a machine does for a lot.
///
/// A setup is a list of these. Those for the lot come first, beginning with the changeover. The others are done
/// load by load, in passes: each piece of the load goes through all the steps of one pass before the next pass begins.
/// A step for the whole load is a pass of its own. A program cuts the whole load at once, so each of its cuts is such a
/// pass, together with the replacement and the tool change before it. What follows the loading is the load's cycle.
struct SetupStep {
  /// A part of the step's length that is drawn anew each time.
  struct Drawn {
    const RandomDuration* time;
    std::uint64_t key;  ///< Of the operation's name.
    Purpose purpose;
    bool is_per_order = false;  ///< All pieces or loads of an order have the same draw.
    // The tools of a set share one draw evenly.
    std::int16_t share = 0;
    std::int16_t shares = 1;
  };

  StepKind kind;
  MachineState state;
  bool ends_pass = false;
  bool is_for_load = false;
  bool is_always_alike = false;     ///< It is always called for, and always takes its mean.
  bool is_all_for_a_piece = false;  ///< It is also the setup's only step for pieces.
  int place_in_pass = 0;
  const std::vector<CrewId>* crews = nullptr;  ///< Any one person of these; null: nobody.
  int people = 1;                              ///< Or so many of them at once.
  Duration fixed{};                            ///< The part of its length that is not drawn, at 100% efficiency.
  Duration mean{};    ///< Of its whole length on its machine; for `charging`, that of one piece.
  int lead_days = 0;  ///< In place of a length; its mean is then the open time of so many working days.
  double share = 1;   ///< The chance that it is called for.
  double scrap = 0;   ///< The chance that the piece is lost at its end.
  ToolId tool{};
  DirectionId direction{};  ///< To which `indexing` turns. In a pool, the first direction is none: the home position.
  std::uint64_t key = 0;    ///< Of its operation's name, or that of the setup's first.
  std::vector<Drawn> drawn{};

  /// Its mean length at an efficiency of 100%.
  Duration mean_as_given() const;
  bool is_loading() const { return kind == StepKind::loading || kind == StepKind::charging; }
  /// It is called for once in a load, and only if the machine is not in its position already.
  bool changes_position() const { return kind == StepKind::tool_change || kind == StepKind::indexing; }
};

/// The tool that a machine has in its spindle, and the direction to which its table is turned.
struct CuttingPosition {
  ToolId tool{};
  DirectionId direction{};

  /// Takes the position of a step that `changes_position`, and says whether that was a change.
  bool take(const SetupStep& step) {
    return step.kind == StepKind::tool_change ? std::exchange(tool, step.tool) != step.tool
                                              : std::exchange(direction, step.direction) != step.direction;
  }
  bool operator==(const CuttingPosition&) const = default;
};

/// Who works on a setup. A list that would be empty is null.
struct Staffing {
  const std::vector<CrewId>* crew = nullptr;  ///< Its operations', or else its machine's.
  const std::vector<CrewId>* setup_crew = nullptr;
  bool names_crew = false;  ///< The list is an operation's, and so a skill.
  bool names_setup_crew = false;
  int people = 1;

  static Staffing of(const Part& part, const MachineGroup& group, const std::vector<Cut>& cuts);
  bool is_skill() const { return names_crew || names_setup_crew; }
};

/// The different tools that a setup cuts with, in the order of their first cuts.
std::vector<ToolId> tools_of(const Part& part, const Setup& setup);

/// The setup must be valid, or have no cuts: then these are the steps that its machine and fixture bring. Steps that
/// could never take time or lose a piece are left out, but for the changeover.
std::vector<SetupStep> steps_of(const Part& part, const Equipment& equipment, const Setup& setup);

/// The proving out of its first cycle in a pool, and its preparation, if they take any time.
std::optional<SetupStep> prove_out_of(const Part& part, const Equipment& equipment, const Setup& setup);
std::optional<SetupStep> preparation_of(const Part& part, const Equipment& equipment, const Setup& setup);
/// The inspection of the setup's first piece, if its machine has one.
std::optional<SetupStep> inspection_of(const Part& part, const Equipment& equipment, const Setup& setup);

/// An operation on one of its candidates, with the mean times that it adds to the steps of a setup there.
MachineOption machine_option(const Equipment& equipment, GroupId machine, const Operation& operation, Times times);

/// Whether two lots can fare differently in an operation,
bool is_random(const Operation& operation);
/// or in what the machines, fixtures and tools add to it.
bool has_random_times(const Equipment& equipment);

}  // namespace shoptwin
