#pragma once

#include "planner/model/mean_times.hpp"

namespace shoptwin {

// One lot that goes through its plan on mean times, in an empty shop that never closes and scraps nothing.

/// How the lot fares in one setup.
struct SetupTiming {
  Entry entry = Entry::changing_over;
  /// The part of whole changeovers that it saves, because a fixture or tool is on the machine already.
  Duration not_installed{};
  double done_s = 0;  ///< When its last piece is past the lag that follows the setup.
  PoolUse pool{};
};

/// It takes time in proportion to the setups, and with transfer batches to the loads, up to a limit.
/// So it does in a pool. If some pieces are done in the first setup, the lot is on its machine already.
std::vector<SetupTiming> time_lot(std::span<const CompiledSetup* const> setups, double pieces, int pieces_done = 0);

/// The seconds from the lot's first changeover to its end.
double lot_seconds(std::span<const CompiledSetup> plan, double pieces);
double lot_seconds(const Part& part, const Equipment& equipment, const Plan& plan, double pieces);

/// The seconds for which the lot holds the machine in one setup, with a whole changeover and its first piece's
/// inspection.
double setup_seconds(const CompiledSetup& setup, double pieces);

}  // namespace shoptwin
