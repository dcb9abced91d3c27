#pragma once

#include "planner/model/equipment.hpp"
#include "planner/model/part.hpp"
#include "planner/model/plan.hpp"

namespace shoptwin {

/// The pieces that a machine works on at once: a furnace's charge, or else what the clamping holds.
int load_size(const Part& part, const Equipment& equipment, GroupId machine, ClampingId clamping);

/// A lot's loads on one machine, in mean seconds. All but the last are full.
struct LoadTimes {
  double size = 1;
  double loading = 0;  ///< For each piece.
  double piece = 0;    ///< What each piece adds to its load's cycle,
  double load = 0;     ///< and what the cycle takes besides.

  double loads(double pieces) const;
  /// The time that is saved where the next pallets are loaded while the machine cuts, or while it waits so many seconds
  /// for the inspection of its first piece.
  double saved_by_pallets(double pieces, int pallets, double inspection) const;
  /// The part of the loading that the cycles alone hide.
  double hidden_by_cycles(double pieces) const;
};

/// The mean seconds that a lot holds the machine in one setup, with its changeover and its first piece's inspection.
double setup_seconds(const Part& part, const Equipment& equipment, const Setup& setup, double pieces);

/// What follows a setup: a wait, and a move if the next setup is on another group.
struct MeanGap {
  Duration wait{};
  Duration move{};
};
MeanGap gap_after(const Part& part, const Equipment& equipment, const Setup& setup);

/// The pieces in a transfer batch that goes ahead of the lot; nothing if the lot stays together.
std::optional<int> transfer_batch_size(const Part& part, const Setup& setup);

/// The mean seconds from a lot's first changeover to its end, in an empty shop that never closes.
double lot_seconds(const Part& part, const Equipment& equipment, const Plan& plan, double pieces);

/// Whether pallets or transfer batches can make a plan take less than the sum of its times.
bool may_overlap(const Part& part, const Equipment& equipment);

}  // namespace shoptwin
