#include "planner/nc/roughing.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "planner/nc/fault.hpp"
#include "planner/nc/turning.hpp"

namespace shoptwin::nc {
namespace {

/// The direction of a roughing cycle's passes.
struct PassAxes {
  int infeed = kX;
  int along = kZ;
  double inwards = -1;  ///< Towards the contour, on the infeed's axis.
};

/// The stretches at one level that have stock to cut, each from and to a place along the pass. The first begins at
/// `start` if the contour is open there. Any other is a pocket.
std::vector<std::pair<double, double>> stock_at(const std::vector<Vector>& points, const PassAxes& axes, double level,
                                                double start) {
  const auto stock_over = [&](const Vector& point) { return (point[axes.infeed] - level) * axes.inwards; };
  std::vector<std::pair<double, double>> stretches;
  bool is_cutting = stock_over(points.front()) > kNoLength;
  double from = start;
  for (std::size_t i = 1; i < points.size(); ++i) {
    const double before = stock_over(points[i - 1]);
    const double after = stock_over(points[i]);
    if (is_cutting == (after > kNoLength)) continue;
    const double share = std::clamp(before / (before - after), 0.0, 1.0);
    const double crossing = std::lerp(points[i - 1][axes.along], points[i][axes.along], share);
    if (is_cutting) stretches.emplace_back(from, crossing);
    from = crossing;
    is_cutting = !is_cutting;
  }
  if (is_cutting) stretches.emplace_back(from, points.back()[axes.along]);
  return stretches;
}

}  // namespace

void Roughing::set(RoughingCycle cycle, const Block& block) {
  if (cycle == RoughingCycle::pattern) {
    stock_ = {{motion_.mm(block['U']), 0, motion_.mm(block['W'])}};
    passes_ = block.whole('R');
    return;
  }
  if (const auto depth = block.find(cycle == RoughingCycle::turn ? 'U' : 'W')) depth_ = std::abs(motion_.mm(*depth));
  if (block.has('R')) retreat_ = std::abs(motion_.mm(block['R']));
}

void Roughing::run(RoughingCycle cycle, const Block& block, Contour contour) {
  if (contour.points.size() < 2) throw Fault("the blocks from P to Q make no contour; check the two numbers");
  const Vector allowance{{motion_.mm_along(kX, block['U']), 0, motion_.mm(block['W'])}};
  for (Vector& point : contour.points) point = point + allowance;
  const bool in_one_block = block.has('D');
  if (cycle == RoughingCycle::pattern) {
    const Vector stock = in_one_block ? Vector{{motion_.mm(block['I']), 0, motion_.mm(block['K'])}} : stock_;
    const int passes = in_one_block ? block.whole('D') : passes_;
    if (passes == 0) throw Fault("G73 has no number of passes; give R in a G73 block before this one, or D");
    for (int left = passes - 1; left > 0; --left) follow(contour, stock * (1.0 * left / (passes - 1)));
  } else {
    const double depth = in_one_block ? std::abs(motion_.mm_of_increments(block, 'D')) : depth_;
    if (depth == 0) throw Fault("this cycle has no depth of cut; give D, or a block like G71 U2. R0.5 before this one");
    cut_levels(contour, cycle == RoughingCycle::turn ? kX : kZ, depth);
  }
  // The last pass removes the steps that the others have left.
  follow(contour, {});
}

void Roughing::follow(const Contour& contour, const Vector& offset) {
  const Vector start = motion_.position();
  motion_.go(contour.points.front() + offset, contour.infeed);
  for (const Vector& point : contour.points) motion_.go(point + offset, Pace::feed);
  motion_.go(start, Pace::rapid);
}

void Roughing::cut_levels(const Contour& contour, int infeed_axis, double depth) {
  const Vector start = start_of_cycle(motion_);
  const std::vector<Vector>& points = contour.points;
  const PassAxes axes{infeed_axis, infeed_axis == kX ? kZ : kX, direction(start[infeed_axis], points[0][infeed_axis])};
  const double forwards = direction(start[axes.along], points.back()[axes.along]);
  const Vector retreat = Vector().with(axes.infeed, -axes.inwards * retreat_).with(axes.along, -forwards * retreat_);
  for (double level = start[axes.infeed] + axes.inwards * depth;; level += axes.inwards * depth) {
    budget_.spend(static_cast<std::int64_t>(points.size()));
    const auto stretches = stock_at(points, axes, level, start[axes.along]);
    if (stretches.empty()) break;
    for (const auto& [from, to] : stretches) {
      const bool is_pocket = from != start[axes.along];
      motion_.go_along(axes.along, from, Pace::rapid);
      if (is_pocket) motion_.go_along(axes.infeed, level - axes.inwards * depth, Pace::rapid);
      motion_.go_along(axes.infeed, level, is_pocket ? Pace::feed : contour.infeed);
      motion_.go_along(axes.along, to, Pace::feed);
      motion_.go(motion_.position() + retreat, Pace::feed);
    }
  }
  motion_.go_along(axes.along, start[axes.along], Pace::rapid);
  motion_.go(start, Pace::rapid);
}

}  // namespace shoptwin::nc
