#include "planner/model/mean_times.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace shoptwin {
namespace {

/// A lot's loads on a machine with pallets, in mean seconds. All but the last are full.
struct LoadTimes {
  double size = 1;
  double loading = 0;      ///< For each piece.
  double piece = 0;        ///< What each piece adds to its load's cycle,
  double load = 0;         ///< and what the cycle takes besides.
  double first_saves = 0;  ///< The first cycle is shorter if the machine is in its first position already.

  double loads(double pieces) const;
  /// The time that is saved where the next pallets are loaded while the machine cuts, or while it waits so many seconds
  /// for the inspection of its first piece.
  double saved_by_pallets(double pieces, int pallets, double inspection) const;
  /// The part of the loading that the cycles alone hide.
  double hidden_by_cycles(double pieces) const;
};

double LoadTimes::loads(double pieces) const { return std::max(1.0, std::ceil(pieces / size)); }

double LoadTimes::saved_by_pallets(double pieces, int pallets, double inspection) const {
  if (pieces <= size || inspection == 0) return hidden_by_cycles(pieces);
  const auto cycles = [&](double count) { return count * piece + loads(count) * load; };
  const auto overlapped = [&](double count, const LoadTimes& times) {
    return count * loading + cycles(count) - times.first_saves - times.hidden_by_cycles(count);
  };
  const LoadTimes later{size, loading, piece, load};
  // While the first piece is inspected, every pallet can be loaded. The next is free when the second cycle ends.
  const double rest = pieces - size;
  const double not_loaded = rest - pallets * size;
  const double after_inspection =
      std::max(cycles(rest), not_loaded > 0 ? cycles(size) + overlapped(not_loaded, later) : 0);
  const double in_turn = pieces * loading + cycles(pieces) - first_saves + inspection;
  return in_turn - std::max(overlapped(pieces, *this), overlapped(size, *this) + inspection + after_inspection);
}

double LoadTimes::hidden_by_cycles(double pieces) const {
  if (pieces <= size) return 0;
  const double before_last = loads(pieces) - 1;
  const double last_loading = (pieces - before_last * size) * loading;
  const double full_cycle = size * piece + load;
  const double first_cycle = full_cycle - first_saves;
  // The machine last waits for the first pallet, the second, the last one, or the one before that.
  const double hidden = std::min({(pieces - size) * loading, first_cycle + std::max(0.0, pieces - 2 * size) * loading,
                                  first_cycle + (before_last - 1) * full_cycle});
  return before_last > 1 ? std::min(hidden, first_cycle + (before_last - 2) * full_cycle + last_loading) : hidden;
}

/// The times of a pool that depend on its pallets: changeovers at the station, and what follows each at the spindle.
void add_pool_changeovers(const CompiledSetup& setup, double loads, Entry entry, PoolUse pool, MeanLotTime& mean) {
  const double places = std::min(loads, mean.comes * (pool.places > 0 ? pool.places : setup.faces));
  const double first = entry == Entry::changing_over ? mean.comes : 0;
  const double further = std::max(0.0, places - mean.comes);
  // A further pallet needs a fixture of its own, but the tools are in the magazine by then.
  const double further_pallets = std::max(0.0, std::ceil(places / setup.faces) - 1);
  const Duration mount =
      setup.mean_extra_time({}, [](ResourceId resource) { return resource.kind == ResourceId::Kind::tool; });
  mean.station_changeover_s = first * seconds(setup.mean_changeover()) + further * seconds(setup.changeover().mean) +
                              further_pallets * seconds(mount);
  mean.changeover_s = setup.prove_out != nullptr ? (first + further) * seconds(setup.prove_out->mean) : 0;
  mean.inspection_s = setup.inspection != nullptr ? (first + further) * seconds(setup.inspection->mean) : 0;
}

}  // namespace

Coming Coming::thinned(double passing) const {
  if (passing >= 1) return *this;
  if (passing <= 0 || sure + unsure == 0) return {};
  return {.unsure = sure + unsure, .chance = mean() * passing / (sure + unsure)};
}

MeanLotTime mean_lot_time(const CompiledSetup& setup, Coming pieces, Entry entry, Scrap scrap, PoolUse pool,
                          std::vector<double>* times_of_steps) {
  const auto any_of = [](double count, double chance) { return chance >= 1 ? 1 : 1 - std::pow(1 - chance, count); };
  const double coming = pieces.mean();
  // A lot that has lost all its pieces never comes.
  const double comes = pieces.sure > 0 ? 1 : any_of(pieces.unsure, pieces.chance);
  const double size = setup.pieces_per_load;
  // Where the number of pieces is a matter of chance, the last load is half full on average.
  const double most_loads = std::ceil((pieces.sure + pieces.unsure) / size);
  const double loads =
      pieces.unsure == 0 ? most_loads : std::min(coming / size + comes * (1 - 1 / size) / 2, comes * most_loads);

  MeanLotTime mean{.comes = comes};
  for (const SetupStep& step : lot_steps_after(entry, setup)) {
    if (step.kind == StepKind::changeover) {
      mean.changeover_s = comes * seconds(setup.mean_changeover());
    } else {
      mean.work_s += comes * seconds(step.mean);
    }
    if (step.kind == StepKind::lead)
      std::tie(mean.lead_days, mean.lead_s) = std::pair(step.lead_days, comes * seconds(step.mean));
  }
  // Each load fetches the first tool back and turns back to the first direction, unless it follows a changeover.
  const bool is_pool = setup.group->pool > 0;
  const double fetches = entry == Entry::following && !is_pool ? loads : std::max(0.0, loads - comes);
  CuttingPosition position = setup.first_position;
  double for_pieces_s = 0;
  double for_loads_s = 0;
  double not_fetched_s = 0;
  if (times_of_steps != nullptr) times_of_steps->assign(setup.piece_steps.size(), 0);
  const auto count = [&](const SetupStep& step, double times, double& sum_s) {
    sum_s += times * seconds(step.mean);
    if (times_of_steps != nullptr) (*times_of_steps)[&step - setup.piece_steps.data()] += times;
  };
  for (const SetupStep& step : setup.piece_steps) {
    if (step.kind == StepKind::replacement) continue;
    double times = coming * mean.passing * step.share;
    if (step.is_for_load && !step.is_loading()) times = loads > 0 ? any_of(coming / loads, mean.passing) * loads : 0;
    if (step.kind == StepKind::pallet_change && setup.faces > 1 && comes > 0)
      times = comes * std::ceil(times / comes / setup.faces);
    if (is_pool && step.is_loading()) {
      count(step, times, mean.station_loading_s);
      continue;
    }
    if (step.changes_position()) {
      const bool is_of_tool = step.kind == StepKind::tool_change;
      if (is_pool && is_of_tool && std::exchange(pool.changes_to_first_tool, false)) count(step, comes, mean.work_s);
      const auto is_in_first = [&] {
        return is_of_tool ? position.tool == setup.first_position.tool
                          : position.direction == setup.first_position.direction;
      };
      const bool was_in_first = is_in_first();
      if (!position.take(step)) continue;
      // A load that leaves the first position has to come back to it, unless a later operation does that anyway.
      const int to_come_back = (was_in_first ? 1 : 0) - (is_in_first() ? 1 : 0);
      const double returns = is_pool && !is_of_tool ? loads : fetches;
      times = any_of(coming / loads, mean.passing) * (loads + to_come_back * returns);
      not_fetched_s += any_of(coming / loads, mean.passing) * to_come_back * (loads - returns) * seconds(step.mean);
    }
    count(step, times, mean.work_s);
    (step.is_loading()                             ? mean.loading_s
     : step.is_for_load || step.changes_position() ? for_loads_s
                                                   : for_pieces_s) += times * seconds(step.mean);
    if (scrap == Scrap::counts) mean.passing *= 1 - step.scrap;
  }
  if (setup.inspection != nullptr && entry == Entry::changing_over)
    mean.inspection_s = comes * seconds(setup.inspection->mean);
  if (setup.preparation != nullptr && entry == Entry::changing_over)
    mean.preparation_s = comes * seconds(setup.preparation->mean);
  if (is_pool) add_pool_changeovers(setup, loads, entry, pool, mean);
  if (setup.pallets > 1 && coming > 0) {
    const double saved = LoadTimes{size, mean.loading_s / coming, for_pieces_s / coming,
                                   (for_loads_s + not_fetched_s) / loads, not_fetched_s}
                             .saved_by_pallets(coming, setup.pallets, mean.inspection_s);
    mean.work_s -= saved;
    mean.loading_s -= saved;
  }
  return mean;
}

Duration overlap_with_next(const CompiledSetup& setup, const CompiledSetup& next, int pieces) {
  if (setup.transfer_batch == 0) return kNoTime;
  const int first_batch = setup.loads_for(setup.transfer_batch) * setup.pieces_per_load;
  if (first_batch >= pieces) return kNoTime;
  const MeanLotTime there = mean_lot_time(next, pieces, Entry::changing_over);
  const double after_first_batch =
      mean_lot_time(setup, pieces, Entry::resuming).work_s - mean_lot_time(setup, first_batch, Entry::resuming).work_s;
  const double before_last_batch = there.total_s() - mean_lot_time(next, first_batch, Entry::resuming).work_s;
  return there.lead_days > 0 ? kNoTime : from_seconds(std::min(after_first_batch, before_last_batch));
}

Duration mean_cycle(const CompiledSetup& setup, double pieces, CuttingPosition& position) {
  Duration cycle{};
  for (const SetupStep& step : setup.cycle()) {
    if (step.changes_position()) {
      if (position.take(step)) cycle += step.mean;
    } else if (step.kind != StepKind::replacement) {
      cycle += from_seconds((step.is_for_load ? 1 : pieces) * step.share * seconds(step.mean));
    }
  }
  return cycle;
}

}  // namespace shoptwin
