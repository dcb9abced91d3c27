#pragma once

#include <array>
#include <optional>
#include <vector>

#include "planner/nc/arc.hpp"
#include "planner/nc/block.hpp"
#include "planner/nc/budget.hpp"
#include "planner/nc/feed.hpp"
#include "planner/nc/toolpath.hpp"
#include "planner/nc/warnings.hpp"

namespace shoptwin::nc {

/// The modal settings that say what a block's numbers mean.
struct Modes {
  std::optional<bool> in_inches;  ///< Nothing until the program has chosen.
  bool is_incremental = false;
  bool has_absolute_centres = false;
  bool stops_exactly = false;
  Plane plane = kPlaneXY;
  Feed feed;
  Spindle spindle;
};

/// How fast a move goes. A thread's F word is its lead, so it is by the turn in every feed mode.
enum class Pace { rapid, feed, thread };

/// Knows where the tool is, in the program's present coordinates, and turns moves into lengths and speeds for the
/// toolpath. A copy keeps the position and the modes, to go back to them.
///
/// The tool's place along an axis is unknown at first, and after a move to the machine's home. The next absolute word
/// for that axis puts the tool there at no cost.
class Motion {
 public:
  Motion(bool is_lathe, Toolpath& toolpath, Budget& budget, Warnings& warnings);

  Modes modes;

  bool is_lathe() const { return is_lathe_; }
  const Vector& position() const { return position_; }
  bool knows(int axis) const { return is_known_[axis]; }
  void forget(int axis) { is_known_[axis] = false; }
  /// The tool has this coordinate from now on, without moving.
  void place(int axis, double value);
  /// The tool stays where it is, but the coordinates change so that it has these.
  void relabel(const Vector& position) { position_ = position; }

  /// A word's length in millimetres.
  double mm(double word);
  /// The same for a word along an axis. A lathe's X is a diameter.
  double mm_along(int axis, double word) { return mm(word) * (is_lathe_ && axis == kX ? 0.5 : 1); }
  /// For a word that, without a decimal point, counts the control's least increments: 0.001 mm or 0.0001 in.
  double mm_of_increments(const Block& block, char letter);
  /// For a dwell's P word, which counts milliseconds unless it has a decimal point.
  double dwell_seconds(const Block& block);
  bool names_axis(const Block& block, int axis) const;
  bool names_any_axis(const Block& block) const;
  /// The coordinate that the block gives for an axis, if it gives one.
  std::optional<double> coordinate(const Block& block, int axis);
  /// Where the block's words lead. An unknown axis is placed there.
  Vector target(const Block& block);
  double target(const Block& block, int axis);

  /// G0, G1 and G32.
  void line(const Block& block, Pace pace);
  /// G2 and G3.
  void arc(const Block& block, bool is_clockwise);
  /// Turns the rotary axes that the block names, and gives the degrees.
  double turn_rotary_axes(const Block& block);
  void forget_named_axes(const Block& block);

  void go(const Vector& to, Pace pace, double degrees = 0);
  void go_along(int axis, double to, Pace pace) { go(position_.with(axis, to), pace); }
  void dwell(double seconds) { toolpath_->dwell(seconds); }
  void stop() { toolpath_->stop(); }
  void warn(std::string_view message) { warnings_->add(message); }

  /// From now on, moves only add their points to the list, and take no time. Arcs become short lines.
  void trace_into(std::vector<Vector>& points) { trace_ = &points; }

 private:
  bool starts_unknown(const Block& block, int axis) const;
  Arc arc_of(const Block& block, const Vector& to, bool is_clockwise);
  void go(const Arc& arc);
  void trace(const Vector& point);
  /// `turn_s` gives the mean time of a spindle's turn on the way, and is called only if the feed is by the turn.
  template <class TurnTime>
  void add_feed(Move move, double linear_mm, double degrees, Pace pace, TurnTime turn_s);

  bool is_lathe_;
  Toolpath* toolpath_;
  Budget* budget_;
  Warnings* warnings_;
  Vector position_;
  std::array<bool, 3> is_known_{};
  std::array<std::optional<double>, 3> angles_{};  ///< Of A, B and C.
  std::vector<Vector>* trace_ = nullptr;
};

}  // namespace shoptwin::nc
