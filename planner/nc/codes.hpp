#pragma once

#include "planner/nc/block.hpp"
#include "planner/nc/dialect.hpp"

namespace shoptwin::nc {

/// What a G code does, once the dialect has settled which of its meanings applies.
enum class Meaning {
  nothing,  ///< It changes no time, like the cutter's compensation.

  // Settings.
  plane_xy,
  plane_zx,
  plane_yz,
  inches,
  millimetres,
  absolute,
  incremental,
  absolute_centres,
  incremental_centres,
  feed_per_minute,
  feed_per_turn,
  inverse_time,
  surface_speed,
  fixed_rpm,
  exact_stop_mode,
  cutting_mode,
  exact_stop,
  return_to_initial_level,
  return_to_r_level,
  work_offset,
  extended_work_offset,
  cancel_rotation,

  // Kinds of motion, which stay in force for the blocks that follow.
  rapid,
  line,
  clockwise_arc,
  counterclockwise_arc,
  thread,
  hole_cycle,
  cancel_cycle,
  turning_box,
  facing_box,
  threading_box,

  // These take the block's words for themselves, so the kind of motion in force does not apply.
  control_option,  ///< Like look-ahead or smoothing.
  dwell,
  set_offset,
  go_home,
  machine_coordinates,
  shift,
  declare_position,
  rotate,
  finish_contour,
  rough_turning,
  rough_facing,
  rough_pattern,
  peck_along_z,
  peck_along_x,
  thread_in_passes,
};

inline bool is_motion(Meaning meaning) { return meaning >= Meaning::rapid && meaning < Meaning::control_option; }
inline bool takes_the_words(Meaning meaning) { return meaning >= Meaning::control_option; }

/// Throws NotUnderstood for a code that is not known in the dialect.
Meaning meaning_of(int code, const Block& block, const Dialect& dialect);

/// Whether an M code is one of those that mean the same on nearly every machine, and take no time worth counting.
bool is_common_m_code(int code);

}  // namespace shoptwin::nc
