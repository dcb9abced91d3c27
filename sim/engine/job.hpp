#pragma once

#include "sim/engine/lot.hpp"
#include "sim/engine/steady_load.hpp"

namespace shoptwin {

struct FloorState;

/// One step of a setup as it is being done, for one piece, one load or the lot.
struct Task {
  const SetupStep* step = nullptr;  ///< Null: there is nothing to do.
  Duration left{};
  Instant next_since{};

  /// Any one person of these; null: nobody.
  const std::vector<CrewId>* crews() const { return step != nullptr ? step->crews : nullptr; }
  bool goes_by_the_clock() const { return rule_of(step->kind).at_closing == StepRule::AtClosing::goes_on; }
};

/// A lot going through steps of one setup. It knows what comes next and how long that takes, but not when the
/// machine and its people can work.
class Job {
 public:
  /// It goes from load to load by itself, or stands without a task before each, until it is told to begin it.
  enum class Pace : bool { straight_through, load_by_load };

  Job(Lot& of, std::span<const SetupStep> for_lot, std::span<const SetupStep> for_loads, Pace pace)
      : lot(&of), lot_steps_(for_lot), load_steps_(for_loads), pace_(pace), load_end_(of.done_before(of.setup)) {}

  /// Ends the task, if there is one, and makes the next step that takes any time its task as from `at`.
  void next_task(FloorState& floor, Machine& machine, Instant at);
  /// Where all that is left is the task's step for piece after piece, with nothing random or worn between them: takes
  /// as many further pieces into the task as end in less than `room`. Gives the time that they add.
  Duration skip_alike_pieces(const FloorState& floor, Duration room) {
    return task.step->is_all_for_a_piece ? skip_pieces(floor, room) : kNoTime;
  }
  /// Whether its task, which is a loading, is the whole of that for the first piece of a full load, in which no piece
  /// will be scrapped or need rework.
  bool begins(const SteadyLoad& load, const FloorState& floor) const;
  /// Takes that load as done at `at`, and goes on to the next.
  void skip_load(const SteadyLoad& load, FloorState& floor, Instant at);
  bool has_task() const { return task.step != nullptr; }
  /// Whether the task goes on with the person that it has, or with nobody if it has none.
  bool same_hands() const { return task.crews() == nullptr ? !person : contains(*task.crews(), person); }

  // For a job that goes load by load.
  /// The pieces of its next load, if they have all come: 0 after the last.
  std::optional<int> next_load_size() const;
  void begin_load(FloorState& floor, Machine& machine);
  /// Before its first load, where another job is to do the loading.
  void keep_to_cycles() { load_steps_ = lot->sheet->cycle(); }
  /// Before its first load, where other jobs do the loads up to that piece.
  void start_at(int piece) { load_end_ = piece; }
  /// The pieces before this one are in the loads that it has begun.
  int load_end() const { return load_end_; }

  /// The pieces before this one are in loads that it has ended.
  int load_begin() const { return load_begin_; }

  Lot* lot;
  Task task;
  CrewId person;
  std::vector<CrewId> helpers;  ///< The rest of a team,
  Instant helped_since{};       ///< and when they came.

 private:
  /// Null after the last.
  const SetupStep* next_step();
  const SetupStep* next_load();
  /// When the last piece of its load has been scrapped before the cycle's end.
  const SetupStep* step_after_lost_load();
  /// Goes on to the next load, of at most `size` pieces. Gives false if no piece is left.
  bool take_load(int size);
  bool find_piece() {
    while (piece_ < load_end_ && !lot->holds(piece_)) ++piece_;
    return piece_ < load_end_;
  }
  void take_up(const SetupStep* step, FloorState& floor, Machine& machine, Instant at);
  Duration skip_pieces(const FloorState& floor, Duration room);
  /// Gives its length, or kNotCalledFor if this time it is left out.
  Duration begin_step(const SetupStep& step, FloorState& floor, Machine& machine, Instant at);
  Duration begin_replacement(const SetupStep& step, FloorState& floor, Machine& machine);
  void end_step(const SetupStep& step, FloorState& floor, Instant at);
  void scrap_piece(const SetupStep& step);

  std::span<const SetupStep> lot_steps_;  ///< Those that are still to come.
  std::span<const SetupStep> load_steps_;
  Pace pace_;
  const SetupStep* load_step_ = nullptr;  ///< The one taken last; null before the first load.
  int load_begin_ = 0;
  int load_end_;
  int piece_ = 0;
};

/// A step's length for the lot or for one of its pieces, at 100% efficiency.
Duration length_of(const SetupStep& step, const Lot& lot, int piece, const FloorState& floor);
bool is_scrapped_by(const SetupStep& step, const Lot& lot, int piece, const FloorState& floor);

}  // namespace shoptwin
