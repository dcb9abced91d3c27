#pragma once

#include "planner/model/compiled_setup.hpp"

namespace shoptwin {

/// How a lot comes to its machine.
enum class Entry {
  changing_over,
  following,  ///< Another lot has left the machine set up for it.
  resuming,   ///< It is part done at the start.
};

/// The steps for the lot as a whole that it still has to go through.
inline std::span<const SetupStep> lot_steps_after(Entry entry, const CompiledSetup& setup) {
  return entry == Entry::resuming ? setup.lot_steps.first(0)
                                  : setup.lot_steps.subspan(entry == Entry::following ? 1 : 0);
}

/// How many pieces of a lot get as far as a setup, where scrap makes that a matter of chance.
struct Coming {
  double sure = 0;  ///< A fraction only for the mean lot size that the planner goes by.
  double unsure = 0;
  double chance = 0;  ///< For each of the unsure ones.

  double mean() const { return sure + unsure * chance; }
  /// Those that are left when each passes with this chance.
  Coming thinned(double passing) const;
};

/// What a lot's time in a pallet pool depends on, besides its setup.
struct PoolUse {
  /// The pallets that it is set up on, or with a tombstone the faces. 0: those of one pallet, as when other lots wait.
  int places = 0;
  bool changes_to_first_tool = true;  ///< The spindle holds another tool when its first cycle begins.
};

/// What one lot takes of a machine in one setup, on average. In a pool, the machine is the spindle: its changeover is
/// the proving out, and it does no loading.
struct MeanLotTime {
  double changeover_s = 0;
  double work_s = 0;
  double comes = 1;  ///< The chance that it has a piece left to bring.
  int lead_days = 0;
  double lead_s = 0;        ///< The part of its work that is those.
  double passing = 1;       ///< The share of its pieces that this setup does not scrap.
  double loading_s = 0;     ///< The part of its work that is loading, as far as no cycle hides that.
  double inspection_s = 0;  ///< Its machine is held for this long, besides.
  // At a pool's loading station, and so no part of the above.
  double station_changeover_s = 0;
  double station_loading_s = 0;
  double preparation_s = 0;  ///< Away from the machine, and before all else.

  double total_s() const { return changeover_s + work_s; }
  double station_s() const { return station_changeover_s + station_loading_s; }
};

/// Whether a setup's own scrap thins the lot out for its later operations.
enum class Scrap : bool { counts, is_ignored };

/// The one mean duration of a setup. The changeover is that of an empty machine. Family changeovers and tool
/// replacements are left out, because they depend on what ran before. If `times_of_steps` is given, it gets how often
/// each of the `piece_steps` is done.
MeanLotTime mean_lot_time(const CompiledSetup& setup, Coming pieces, Entry entry, Scrap scrap = Scrap::counts,
                          PoolUse pool = {}, std::vector<double>* times_of_steps = nullptr);
inline MeanLotTime mean_lot_time(const CompiledSetup& setup, int pieces, Entry entry) {
  return mean_lot_time(setup, Coming{.sure = static_cast<double>(pieces)}, entry);
}

/// About how long before a lot is through a setup the next one can begin, where it sends transfer batches ahead.
Duration overlap_with_next(const CompiledSetup& setup, const CompiledSetup& next, int pieces);

/// One load's cycle if all its pieces pass and no tool wears out. `position` is the machine's, before and after.
Duration mean_cycle(const CompiledSetup& setup, double pieces, CuttingPosition& position);

}  // namespace shoptwin
