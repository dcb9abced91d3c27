#pragma once

#include <vector>

#include "planner/nc/program.hpp"
#include "planner/nc/vector.hpp"

namespace shoptwin::nc {

/// A line or an arc of the tool's path.
struct Move {
  double length = 0;
  double speed = 0;  ///< As programmed, in mm/s. It is infinite for a rapid move.
  Vector first_heading;
  Vector last_heading;
  double curvature = 0;  ///< One over the radius.
};

/// Times moves as a control runs them. The tool speeds up and slows down at a constant rate, takes a corner or a tight
/// arc only as fast as that rate allows, and brakes early enough for both. A lone move that reaches its speed takes
/// L/v + v/a. Moves wait in a buffer of bounded size until enough of what follows them is known.
class LookAhead {
 public:
  explicit LookAhead(const Drives& drives);

  void add(const Move& move);
  /// Brings the tool to rest at the end of the last move.
  void stop();
  /// Stops, and gives the seconds since the last call.
  double take_seconds();

 private:
  struct Waiting {
    double length = 0;
    double top_speed = 0;
    double entry_limit = 0;  ///< This is the square of a speed, as are the other limits.
  };

  double corner_limit(const Move& next) const;
  /// Times the first moves in the buffer, assuming a stop after its last.
  void run(std::size_t count);

  double rapid_;
  double acceleration_;  ///< 0 stands for no limit.
  std::vector<Waiting> buffer_;
  std::vector<double> exit_limits_;
  Vector heading_;
  double seconds_ = 0;
};

}  // namespace shoptwin::nc
