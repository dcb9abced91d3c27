#pragma once

#include "sim/floor/lot.hpp"

namespace shoptwin {

struct FloorState;
struct Machine;

/// One step of a setup as it is being done, for one piece or for the lot.
struct Task {
  const SetupStep* step = nullptr;  ///< Null: nothing is left to do.
  Duration left{};
  Instant next_since{};

  /// Any one person of these; null: nobody.
  const std::vector<CrewId>* crews() const { return step != nullptr ? step->crews : nullptr; }
  bool goes_by_the_clock() const { return rule_of(step->kind).at_closing == StepRule::AtClosing::goes_on; }
};

/// A lot going through the steps of one setup. It knows what comes next and how long that takes, but not when the
/// machine and its people can work.
class Job {
 public:
  Job(Lot& of, Entry entry);

  /// Ends the task, if there is one, and makes the next step that takes any time its task as from `at`.
  void next_task(FloorState& floor, Machine& machine, Instant at);
  /// Where all that is left is the task's step for piece after piece, with nothing random or worn between them: takes
  /// as many further pieces into the task as end in less than `room`. Gives the time that they add.
  Duration skip_alike_pieces(const FloorState& floor, Duration room) {
    return task.step->is_all_for_a_piece ? skip_pieces(floor, room) : kNoTime;
  }
  bool is_done() const { return task.step == nullptr; }
  /// Whether the task goes on with the person that it has, or with nobody if it has none.
  bool same_hands() const { return task.crews() == nullptr ? !person : contains(*task.crews(), person); }
  /// The lot's pieces when it came.
  int pieces_taken() const { return pieces_taken_; }

  Lot* lot;
  Task task;
  CrewId person;

 private:
  /// Null after the last.
  const SetupStep* next_step();
  const SetupStep* next_load();
  bool find_piece() {
    while (piece_ < load_end_ && !lot->holds(piece_)) ++piece_;
    return piece_ < load_end_;
  }
  Duration skip_pieces(const FloorState& floor, Duration room);
  bool is_scrapped_by(const SetupStep& step, const FloorState& floor) const;
  /// Nothing if the step is not called for this time.
  std::optional<Duration> begin_step(const SetupStep& step, FloorState& floor, Machine& machine, Instant at);
  void end_step(const SetupStep& step, FloorState& floor, Instant at);
  /// At 100% efficiency.
  Duration length_of(const SetupStep& step, const FloorState& floor) const;
  std::uint64_t piece_key(std::uint64_t operation, Purpose purpose) const {
    return key_for(lot->piece_key ^ operation, purpose, lot->first_piece + piece_);
  }

  int pieces_taken_;
  std::span<const SetupStep> lot_steps_;   ///< Those that are still to come.
  const SetupStep* piece_step_ = nullptr;  ///< The one taken last; null before the first load.
  int load_begin_ = 0;
  int load_end_;
  int piece_ = 0;
};

}  // namespace shoptwin
