#pragma once

#include <span>
#include <vector>

#include "planner/nc/look_ahead.hpp"
#include "planner/nc/program.hpp"

namespace shoptwin::nc {

/// Adds up the moves and dwells of a program, for each tool and on each machine.
class Toolpath {
 public:
  explicit Toolpath(std::span<const Drives> machines);

  // In these two, `linear_mm` is the move's length without its rotary axes.
  /// A rapid move begins and ends at rest.
  void add_rapid(const Move& move, double linear_mm);
  void add_feed(const Move& move, double linear_mm);
  void dwell(double seconds);
  void stop();
  /// Calling the tool that is already in use changes nothing.
  void call_tool(int number);
  ProgramTimes finish() &&;

 private:
  void close_call();
  void check_total() const;

  std::vector<LookAhead> machines_;
  ProgramTimes times_;
  double call_dwell_s_ = 0;
};

}  // namespace shoptwin::nc
