#include "planner/nc/drilling.hpp"

#include <algorithm>
#include <cmath>

#include "planner/nc/fault.hpp"

namespace shoptwin::nc {
namespace {

/// How far above the last peck a drill begins to feed again. This is a setting of the machine, and 0.01 in is usual.
constexpr double kPeckClearanceMm = 0.25;
/// No peck is this many millimetres or inches deep, so such a Q word without a decimal point counts increments.
constexpr double kLeastPeckInIncrements = 100;

}  // namespace

void Drilling::choose(HoleCycle cycle, std::optional<int> axis) {
  // The Q of a drill, or the shift of a boring bar, must not make a tap peck.
  if (cycle == HoleCycle::tap && cycle_ != cycle) words_.first_peck = 0;
  cycle_ = cycle;
  chosen_axis_ = axis;
}

Pace Drilling::way_out() const {
  const bool feeds = cycle_ == HoleCycle::bore || cycle_ == HoleCycle::bore_and_dwell || cycle_ == HoleCycle::tap;
  return feeds ? Pace::feed : Pace::rapid;
}

void Drilling::take_words(const Block& block) {
  const int axis = chosen_axis_.value_or(motion_.modes.plane.normal);
  if (axis != axis_) cancel();
  axis_ = axis;
  if (!words_.initial_level && motion_.knows(axis_)) words_.initial_level = motion_.position()[axis_];
  if (block.has('R')) {
    // On a Fanuc lathe R is the way from the initial level, which is negative. On a Haas it is the level itself.
    words_.r_is_step = motion_.is_lathe() ? block['R'] <= 0 : motion_.modes.is_incremental;
    words_.r = words_.r_is_step ? motion_.mm(block['R']) : motion_.mm_along(axis_, block['R']);
  }
  if (motion_.names_axis(block, axis_)) {
    const char absolute = static_cast<char>('X' + axis_);
    words_.depth_is_step = motion_.modes.is_incremental || !block.has(absolute);
    words_.depth = motion_.mm_along(axis_, block[block.has(absolute) ? absolute : static_cast<char>('U' + axis_)]);
  }
  // In a call of a subprogram, P is the subprogram's number.
  if (block.has('P') && !block.calls()) words_.dwell_s = motion_.dwell_seconds(block);
  if (pecks() && block.has('I')) {
    // Haas gives the first peck, by how much each is less than the one before, and the least.
    words_.first_peck = std::abs(motion_.mm(block['I']));
    words_.peck_decrease = std::abs(motion_.mm(block['J']));
    words_.least_peck = block.has('K') ? std::abs(motion_.mm(block['K'])) : words_.peck_decrease;
  } else if (block.has('Q')) {
    const bool in_increments = block['Q'] >= kLeastPeckInIncrements;
    words_.first_peck = std::abs(in_increments ? motion_.mm_of_increments(block, 'Q') : motion_.mm(block['Q']));
    words_.peck_decrease = words_.least_peck = 0;
  }
}

void Drilling::run(const Block& block) {
  take_words(block);
  if (!motion_.names_any_axis(block) && !block.has('R')) return;
  // Beside I, K is Haas's least peck.
  const bool k_counts = block.has('K') && !(pecks() && block.has('I'));
  const int holes = block.has('L') && !block.calls() ? block.whole('L') : k_counts ? block.whole('K') : 1;
  if (holes == 0 && !motion_.modes.is_incremental) go_to_hole(block);
  for (int hole = 0; hole < holes; ++hole) {
    go_to_hole(block);
    make_hole();
  }
}

void Drilling::go_to_hole(const Block& block) {
  Vector to = motion_.position();
  for (const int axis : kAxes) {
    if (axis != axis_) to[axis] = motion_.target(block, axis);
  }
  motion_.go(to, Pace::rapid, motion_.turn_rotary_axes(block));
}

double Drilling::r_level() const {
  const double initial = words_.initial_level.value_or(motion_.position()[axis_]);
  return words_.r && !words_.r_is_step ? *words_.r : initial + words_.r.value_or(0);
}

void Drilling::make_hole() {
  if (!words_.depth) throw Fault("this cycle has no depth; give the bottom of the hole, as in Z-10.");
  if (!words_.initial_level) {
    // The way down from an unknown level counts nothing, so the cycle is taken to begin at its R level.
    const bool knows_r_level = words_.r && !words_.r_is_step;
    if (!knows_r_level && !words_.depth_is_step)
      throw NotUnderstood("this cycle begins at an unknown position, so the depth of its hole is unknown");
    if (knows_r_level) motion_.place(axis_, *words_.r);
    words_.initial_level = motion_.position()[axis_];
  }
  const double top = r_level();
  const double bottom = words_.depth_is_step ? top + *words_.depth : *words_.depth;
  if (!motion_.is_lathe() && axis_ == kZ && bottom > top + kNoLength && cycle_ != HoleCycle::back_bore)
    throw NotUnderstood("the bottom of this hole (Z) lies above the level that the cycle starts from (R)");

  motion_.go_along(axis_, top, Pace::rapid);
  feed_in(top, bottom);
  motion_.dwell(cycle_ == HoleCycle::drill || cycle_ == HoleCycle::bore ? 0 : words_.dwell_s);
  if (way_out() == Pace::feed) motion_.go_along(axis_, top, Pace::feed);
  if (cycle_ == HoleCycle::bore_and_hand_out) motion_.warn("G88 waits for the operator, whose time is not counted");
  // The R level of back boring lies beyond the part, so the tool cannot stay there.
  const bool to_initial = returns_to_initial_level || cycle_ == HoleCycle::back_bore;
  const double initial = *words_.initial_level;
  const bool initial_is_clear = cycle_ == HoleCycle::back_bore || (initial - top) * (top - bottom) >= 0;
  motion_.go_along(axis_, to_initial && initial_is_clear ? initial : top, Pace::rapid);
}

void Drilling::feed_in(double top, double bottom) {
  const double inwards = direction(top, bottom);
  double peck = pecks() || cycle_ == HoleCycle::tap ? words_.first_peck : 0;
  for (double level = top + inwards * peck; peck > 0 && (bottom - level) * inwards > kNoLength;
       level += inwards * peck) {
    motion_.go_along(axis_, level, Pace::feed);
    if (cycle_ != HoleCycle::break_chips) motion_.go_along(axis_, top, way_out());
    // A tap cannot leave its thread, so it feeds all the way in again.
    if (cycle_ != HoleCycle::tap) motion_.go_along(axis_, level - inwards * kPeckClearanceMm, Pace::rapid);
    peck = std::max(peck - words_.peck_decrease, words_.least_peck);
  }
  motion_.go_along(axis_, bottom, Pace::feed);
}

}  // namespace shoptwin::nc
