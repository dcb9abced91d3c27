#pragma once

#include <optional>

#include "planner/nc/block.hpp"
#include "planner/nc/motion.hpp"

namespace shoptwin::nc {

/// What a canned cycle does in its hole.
enum class HoleCycle {
  drill,             ///< Feeds in, and leaves at the rapid rate.
  drill_and_dwell,   ///< The same with a dwell at the bottom.
  break_chips,       ///< Backs off a little after each peck.
  deep_drill,        ///< Leaves the hole after each peck.
  bore,              ///< Feeds in and out.
  bore_and_dwell,    ///< The same with a dwell at the bottom.
  tap,               ///< Feeds in and out, also for each peck if it has a Q.
  back_bore,         ///< Passes through the hole, and feeds towards the spindle.
  bore_and_hand_out  ///< The operator takes the tool out.
};

/// The canned cycles for holes. Once one is chosen, each block with a position makes a hole, until it is cancelled.
class Drilling {
 public:
  explicit Drilling(Motion& motion) : motion_(motion) {}

  /// G98 and G99 on a mill.
  bool returns_to_initial_level = true;

  /// The levels and pecks of a cycle that has not been cancelled stay in force. Without an axis, the holes are normal
  /// to the plane.
  void choose(HoleCycle cycle, std::optional<int> axis);
  void cancel() { words_ = {}; }
  /// Takes the block's words, and makes its holes.
  void run(const Block& block);

 private:
  /// The modal words, in millimetres and seconds.
  struct Words {
    std::optional<double> initial_level;
    std::optional<double> r;
    bool r_is_step = false;  ///< From the initial level. A later G90 or G91 changes neither this nor the depth.
    std::optional<double> depth;
    bool depth_is_step = false;
    double first_peck = 0;  ///< 0 stands for no pecks.
    double peck_decrease = 0;
    double least_peck = 0;
    double dwell_s = 0;
  };

  bool pecks() const { return cycle_ == HoleCycle::break_chips || cycle_ == HoleCycle::deep_drill; }
  Pace way_out() const;
  void take_words(const Block& block);
  double r_level() const;
  void go_to_hole(const Block& block);
  void make_hole();
  void feed_in(double top, double bottom);

  Motion& motion_;
  HoleCycle cycle_ = HoleCycle::drill;
  std::optional<int> chosen_axis_;
  int axis_ = kZ;
  Words words_;
};

}  // namespace shoptwin::nc
