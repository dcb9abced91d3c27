#include "planner/nc/turning.hpp"

#include <algorithm>
#include <cmath>

#include "planner/nc/fault.hpp"

namespace shoptwin::nc {
namespace {

/// One step from `from` towards `to`, but not past it. A step of 0 goes all the way.
double step_towards(double from, double to, double step) {
  return step <= 0 || std::abs(to - from) <= step + kNoLength ? to : from + direction(from, to) * step;
}

}  // namespace

Vector start_of_cycle(const Motion& motion) {
  if (!motion.knows(kX) || !motion.knows(kZ))
    throw NotUnderstood("this cycle begins at an unknown position, because no move before it gives both X and Z");
  return motion.position();
}

Vector Turning::corner_of(const Block& block, Vector otherwise) {
  for (const int axis : {kX, kZ}) otherwise[axis] = motion_.coordinate(block, axis).value_or(otherwise[axis]);
  return otherwise;
}

void Turning::go_round(BoxCycle cycle, const Box& box) {
  const Vector start = motion_.position();
  const int infeed = cycle == BoxCycle::face ? kZ : kX;
  motion_.go_along(infeed, box.corner[infeed] + box.taper, Pace::rapid);
  motion_.go(box.corner, cycle == BoxCycle::thread ? Pace::thread : Pace::feed);
  motion_.go_along(infeed, start[infeed], cycle == BoxCycle::thread ? Pace::rapid : Pace::feed);
  motion_.go(start, Pace::rapid);
}

void Turning::box(BoxCycle cycle, const Block& block) {
  if (!block.has_any("XZUW")) return;
  Box box = box_.value_or(Box{start_of_cycle(motion_)});
  box.corner = corner_of(block, box.corner);
  for (const char letter : {'R', cycle == BoxCycle::face ? 'K' : 'I'}) {
    if (block.has(letter)) box.taper = motion_.mm(block[letter]);
  }
  box_ = box;
  go_round(cycle, box);
}

void Turning::plunge(int axis, double bottom, double peck) {
  const double top = motion_.position()[axis];
  for (double level = top; level != bottom;) {
    level = step_towards(level, bottom, peck);
    motion_.go_along(axis, level, Pace::feed);
    motion_.stop();
    motion_.go_along(axis, level == bottom ? top : level - direction(top, bottom) * peck_retreat_, Pace::rapid);
  }
}

void Turning::peck(int axis, const Block& block) {
  if (!block.has_any("XZUW")) {
    peck_retreat_ = std::abs(motion_.mm(block['R']));
    return;
  }
  const Vector start = start_of_cycle(motion_);
  const Vector corner = corner_of(block, start);
  Vector steps;
  steps[kX] = std::abs(block.has('I') ? motion_.mm(block['I']) : motion_.mm_of_increments(block, 'P'));
  steps[kZ] = std::abs(block.has('K') ? motion_.mm(block['K']) : motion_.mm_of_increments(block, 'Q'));
  const int across = axis == kX ? kZ : kX;
  // Without a step there is one plunge, at the corner.
  if (steps[across] == 0) motion_.go_along(across, corner[across], Pace::rapid);
  plunge(axis, corner[axis], steps[axis]);
  while (motion_.position()[across] != corner[across]) {
    motion_.go_along(across, step_towards(motion_.position()[across], corner[across], steps[across]), Pace::rapid);
    plunge(axis, corner[axis], steps[axis]);
  }
  motion_.go(start, Pace::rapid);
}

void Turning::thread(const Block& block) {
  if (!block.has_any("XZUW")) {
    // P has two digits each for the finishing passes, the chamfer and the tool's angle.
    constexpr int kPassesFactor = 10'000;
    if (block.has('P')) thread_.finishing_passes = std::max(1, block.whole('P') / kPassesFactor);
    if (block.has('Q')) thread_.least_cut = std::abs(motion_.mm_of_increments(block, 'Q'));
    if (block.has('R')) thread_.allowance = std::abs(motion_.mm_of_increments(block, 'R'));
    return;
  }
  const Vector start = start_of_cycle(motion_);
  const Vector root = corner_of(block, start);
  const bool in_one_block = block.has('K');
  const double height = std::abs(motion_.mm_of_increments(block, in_one_block ? 'K' : 'P'));
  const double first_cut = std::abs(motion_.mm_of_increments(block, in_one_block ? 'D' : 'Q'));
  const double taper = motion_.mm(block[in_one_block ? 'I' : 'R']);
  if (height == 0 || first_cut == 0)
    throw Fault("G76 needs the thread's height and the depth of its first cut; give P and Q, or K and D");
  const auto pass = [&](double depth) {
    go_round(BoxCycle::thread, {root.with(kX, root[kX] + direction(root[kX], start[kX]) * (height - depth)), taper});
  };
  // Each pass removes the same area, so the depth grows with the root of their number.
  const double rough_depth = height - thread_.allowance;
  double depth = 0;
  for (int number = 1;; ++number) {
    depth = std::max(first_cut * std::sqrt(number), depth + thread_.least_cut);
    if (depth >= rough_depth - kNoLength) break;
    pass(depth);
  }
  if (thread_.allowance > 0) pass(rough_depth);
  for (int number = 0; number < thread_.finishing_passes; ++number) pass(height);
}

}  // namespace shoptwin::nc
