#pragma once

#include "planner/nc/tape.hpp"

namespace shoptwin::nc {

/// A lathe's T word is the turret's station times this, plus the number of an offset.
inline constexpr int kTurretFactor = 100;

/// The same code means different things on a mill and on a lathe, and lathes differ among themselves. A program does
/// not say which it is for, so that is told from the codes that it uses.
struct Dialect {
  bool is_lathe = false;
  /// A T word only makes a tool ready, and M6 changes to it. Otherwise the T word is the change, as on a turret.
  bool changes_tools_by_m6 = false;
  /// G90 and G91 choose absolute or incremental moves. On most lathes G90 is a turning cycle instead.
  bool has_distance_modes = true;
  /// G94 and G95 choose the feed's unit. On most lathes G98 and G99 do, and G94 is a facing cycle.
  bool has_g94_feed_modes = true;
};

/// Looks through the beginning of the tape, and rewinds it.
Dialect dialect_of(Tape& tape);

}  // namespace shoptwin::nc
