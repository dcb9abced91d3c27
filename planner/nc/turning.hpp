#pragma once

#include <optional>

#include "planner/nc/block.hpp"
#include "planner/nc/motion.hpp"

namespace shoptwin::nc {

/// Where a lathe's cycle begins and ends. Throws NotUnderstood if the tool's position is unknown.
Vector start_of_cycle(const Motion& motion);

/// A cycle of one pass, which goes round a rectangle: G90, G94 and G92.
enum class BoxCycle { turn, face, thread };

/// A lathe's cycles that need no contour. Fanuc writes G74, G75 and G76 in two blocks, of which the first has the
/// settings. Haas and older Fanuc controls write one block, with I, K and D.
class Turning {
 public:
  explicit Turning(Motion& motion) : motion_(motion) {}

  /// Forgets the corner and the taper of the last box cycle, which are otherwise modal.
  void cancel() { box_.reset(); }
  void box(BoxCycle cycle, const Block& block);
  /// G74 pecks along Z, and G75 along X. Both may step along the other axis between their plunges.
  void peck(int axis, const Block& block);
  /// G76.
  void thread(const Block& block);

 private:
  struct Box {
    Vector corner;
    double taper = 0;
  };
  struct ThreadSettings {
    int finishing_passes = 1;
    double least_cut = 0;
    double allowance = 0;
  };

  Vector corner_of(const Block& block, Vector otherwise);
  /// In along one axis, across to the corner, out again, and back to the start.
  void go_round(BoxCycle cycle, const Box& box);
  void plunge(int axis, double bottom, double peck);

  Motion& motion_;
  std::optional<Box> box_;
  double peck_retreat_ = 0;
  ThreadSettings thread_;
};

}  // namespace shoptwin::nc
