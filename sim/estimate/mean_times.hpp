#pragma once

#include "sim/model/routes.hpp"

namespace shoptwin {

/// How many pieces of a lot get as far as a setup, where scrap makes that a matter of chance.
struct Coming {
  int sure = 0;
  int unsure = 0;
  double chance = 0;  ///< For each of the unsure ones.

  double mean() const { return sure + unsure * chance; }
  /// Those that are left when each passes with this chance.
  Coming thinned(double passing) const;
};

/// What one lot takes of a machine in one setup, on average.
struct MeanLotTime {
  double changeover_s = 0;
  double work_s = 0;
  double comes = 1;  ///< The chance that it has a piece left to bring.
  int lead_days = 0;
  double lead_s = 0;        ///< The part of its work that is those.
  double passing = 1;       ///< The share of its pieces that this setup does not scrap.
  double loading_s = 0;     ///< The part of its work that is loading, as far as no cycle hides that.
  double inspection_s = 0;  ///< Its machine is held for this long, besides.

  double total_s() const { return changeover_s + work_s; }
};

/// Family changeovers and tool replacements are left out, because they depend on what ran before.
MeanLotTime mean_lot_time(const SetupSheet& sheet, Coming pieces, Entry entry);

/// By how much the next setup can begin before a lot is through this one, where it sends transfer batches ahead.
Duration overlap_with_next(const Route& route, int setup, int pieces);

/// One load's cycle if all its pieces pass and no tool wears out, on a machine that has `spindle` in.
Duration mean_cycle(const SetupSheet& sheet, int pieces, ToolId spindle);

}  // namespace shoptwin
