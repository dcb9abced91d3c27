#include "sim/estimate/mean_times.hpp"

#include <algorithm>
#include <cmath>

namespace shoptwin {

Coming Coming::thinned(double passing) const {
  if (passing >= 1) return *this;
  if (passing <= 0 || sure + unsure == 0) return {};
  return {.unsure = sure + unsure, .chance = mean() * passing / (sure + unsure)};
}

MeanLotTime mean_lot_time(const SetupSheet& sheet, Coming pieces, Entry entry) {
  const auto any_of = [](double count, double chance) { return chance >= 1 ? 1 : 1 - std::pow(1 - chance, count); };
  const double coming = pieces.mean();
  // A lot that has lost all its pieces never comes.
  const double comes = pieces.sure > 0 ? 1 : any_of(pieces.unsure, pieces.chance);
  const double size = sheet.pieces_per_load;
  // Where the number of pieces is a matter of chance, the last load is half full on average.
  const double most_loads = std::ceil((pieces.sure + pieces.unsure) / size);
  const double loads =
      pieces.unsure == 0 ? most_loads : std::min(coming / size + comes * (1 - 1 / size) / 2, comes * most_loads);

  MeanLotTime mean{.comes = comes};
  for (const SetupStep& step : lot_steps_after(entry, sheet)) {
    (step.kind == StepKind::changeover ? mean.changeover_s : mean.work_s) += comes * seconds(step.mean);
    if (step.kind == StepKind::lead)
      std::tie(mean.lead_days, mean.lead_s) = std::pair(step.lead_days, comes * seconds(step.mean));
  }
  // Each load fetches the first tool back, unless a changeover has just put it in.
  const double fetches = entry == Entry::following ? loads : std::max(0.0, loads - comes);
  ToolId spindle = sheet.first_tool;
  double for_pieces_s = 0;
  double for_loads_s = 0;
  for (const SetupStep& step : sheet.piece_steps) {
    if (step.kind == StepKind::replacement) continue;
    double times = coming * mean.passing * step.share;
    if (step.is_for_load && !step.is_loading()) times = loads > 0 ? any_of(coming / loads, mean.passing) * loads : 0;
    if (step.kind == StepKind::tool_change) {
      if (step.tool == spindle) continue;
      // A load that leaves the first tool has to fetch it, unless a later operation takes it again.
      const int to_fetch = (spindle == sheet.first_tool ? 1 : 0) - (step.tool == sheet.first_tool ? 1 : 0);
      times = any_of(coming / loads, mean.passing) * (loads + to_fetch * fetches);
      spindle = step.tool;
    }
    mean.work_s += times * seconds(step.mean);
    (step.is_loading()                                        ? mean.loading_s
     : step.is_for_load || step.kind == StepKind::tool_change ? for_loads_s
                                                              : for_pieces_s) += times * seconds(step.mean);
    mean.passing *= 1 - step.scrap;
  }
  if (sheet.inspection != nullptr && entry == Entry::changing_over)
    mean.inspection_s = comes * seconds(sheet.inspection->mean);
  if (sheet.pallets > 1 && coming > 0) {
    const double saved =
        LoadTimes{size, mean.loading_s / coming, for_pieces_s / coming, for_loads_s / loads}.saved_by_pallets(
            coming, sheet.pallets, mean.inspection_s);
    mean.work_s -= saved;
    mean.loading_s -= saved;
  }
  return mean;
}

Duration overlap_with_next(const Route& route, int setup, int pieces) {
  const SetupSheet& sheet = route.sheets[setup];
  const SetupSheet& next = route.sheets[setup + 1];
  if (sheet.transfer_batch == 0) return kNoTime;
  const int first_batch = sheet.loads_for(sheet.transfer_batch) * sheet.pieces_per_load;
  if (first_batch >= pieces) return kNoTime;
  const auto time = [](const SetupSheet& on, int count, Entry entry) {
    return mean_lot_time(on, {.sure = count}, entry);
  };
  const MeanLotTime there = time(next, pieces, Entry::changing_over);
  const double after_first_batch =
      time(sheet, pieces, Entry::resuming).work_s - time(sheet, first_batch, Entry::resuming).work_s;
  const double before_last_batch = there.total_s() - time(next, first_batch, Entry::resuming).work_s;
  return there.lead_days > 0 ? kNoTime : from_seconds(std::min(after_first_batch, before_last_batch));
}

Duration mean_cycle(const SetupSheet& sheet, int pieces, ToolId spindle) {
  Duration cycle{};
  for (const SetupStep& step : sheet.cycle()) {
    if (step.kind == StepKind::tool_change) {
      if (std::exchange(spindle, step.tool) != step.tool) cycle += step.mean;
    } else if (step.kind != StepKind::replacement) {
      cycle += from_seconds((step.is_for_load ? 1 : pieces) * step.share * seconds(step.mean));
    }
  }
  return cycle;
}

}  // namespace shoptwin
