#pragma once

#include <deque>

#include "sim/engine/resources/side_work.hpp"

namespace shoptwin {

/// Chooses the copy with which a tool that has sisters cuts, and has the worn ones replaced meanwhile.
class Sisters {
 public:
  Sisters(FloorState& floor, SideWork& side_work) : floor_(floor), side_work_(side_work) { floor.sisters = this; }
  Sisters(const Sisters&) = delete;
  Sisters& operator=(const Sisters&) = delete;

  /// Adds a cut to a copy's wear. Gives the time for which the machine must first stop, if no fresh copy is left.
  /// `replacement` is the step before the cut, and `replace_time` its length at 100% efficiency.
  std::optional<Duration> stop_before(Duration cut, Machine& machine, const SetupStep& replacement,
                                      Duration replace_time);
  void end_replacement(SideTask& task);
  void pause_at_end_of_shift();
  /// Starts those that can. Gives true if any is left waiting.
  bool start_replacements();

 private:
  const std::vector<Wear*>& copies_in(Machine& machine, ToolId tool);
  /// Makes the copy of a replacement fresh, and forgets the task.
  void renew(SideTask& task);
  void count_replacement(ToolId tool);

  FloorState& floor_;
  SideWork& side_work_;
  std::vector<SideTask*> worn_;  ///< In the order in which they wore out.
  std::deque<Wear> own_copies_;  ///< Kept here, because a replacement can outlast a supplier's machine.
  std::vector<Wear*> counted_;
};

}  // namespace shoptwin
