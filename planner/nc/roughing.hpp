#pragma once

#include <vector>

#include "planner/nc/block.hpp"
#include "planner/nc/motion.hpp"

namespace shoptwin::nc {

/// The finished shape that a lathe's roughing cycle works towards: the blocks from its P to its Q, as short lines.
struct Contour {
  std::vector<Vector> points;  ///< The first is where the block P leads.
  Pace infeed = Pace::rapid;   ///< As in the block P.
};

enum class RoughingCycle {
  turn,    ///< G71 cuts along Z.
  face,    ///< G72 cuts along X.
  pattern  ///< G73 repeats the contour, nearer each time.
};

/// A lathe's cycles that remove the stock outside a contour. Fanuc writes each in two blocks, of which the first has
/// the settings and the second P and Q. Haas and older Fanuc controls write one block, with D.
class Roughing {
 public:
  Roughing(Motion& motion, Budget& budget) : motion_(motion), budget_(budget) {}

  /// Takes the first of two blocks.
  void set(RoughingCycle cycle, const Block& block);
  void run(RoughingCycle cycle, const Block& block, Contour contour);

 private:
  void cut_levels(const Contour& contour, int infeed_axis, double depth);
  void follow(const Contour& contour, const Vector& offset);

  Motion& motion_;
  Budget& budget_;
  double depth_ = 0;
  double retreat_ = 0;
  Vector stock_;  ///< How far G73's first pass lies from its last.
  int passes_ = 0;
};

}  // namespace shoptwin::nc
