#include "sim/mean_times.hpp"

#include <algorithm>
#include <cmath>

namespace shoptwin {

Coming Coming::thinned(double passing) const {
  if (passing >= 1) return *this;
  if (passing <= 0 || sure + unsure == 0) return {};
  return {.unsure = sure + unsure, .chance = mean() * passing / (sure + unsure)};
}

MeanStay mean_stay(const Shop& shop, const SetupSheet& sheet, Coming pieces, Entry entry) {
  const MachineGroup& group = shop.machines[sheet.machine];
  const auto any_of = [](double count, double chance) { return chance >= 1 ? 1 : 1 - std::pow(1 - chance, count); };
  const double coming = pieces.mean();
  // A lot that has lost all its pieces never comes.
  const double comes = pieces.sure > 0 ? 1 : any_of(pieces.unsure, pieces.chance);
  const double size = sheet.pieces_per_load;
  // Where the number of pieces is a matter of chance, the last load is half full on average.
  const double most_loads = std::ceil((pieces.sure + pieces.unsure) / size);
  const double loads =
      pieces.unsure == 0 ? most_loads : std::min(coming / size + comes * (1 - 1 / size) / 2, comes * most_loads);

  Duration changeover =
      group.setup_time.mean() + (sheet.fixture ? shop.fixtures[sheet.fixture].setup_time.mean() : kNoTime);
  MeanStay mean;
  mean.work_s = coming * seconds(group.load_time.mean() +
                                 (sheet.fixture ? shop.fixtures[sheet.fixture].load_time.mean() : kNoTime));
  ToolId spindle = sheet.first_tool;
  double changes_a_load = 0;
  double ends_on_other_tool = 0;
  for (const SetupSheet::Line& line : sheet.lines) {
    changeover += line.times->setup_time.mean();
    if (entry != Entry::resuming) mean.work_s += comes * seconds(line.times->lot_time.mean());
    mean.work_s += coming * mean.passing * seconds(line.times->time.mean());
    if (line.tool && line.tool != spindle) {
      const double reached = any_of(coming / loads, mean.passing);
      changes_a_load += reached;
      if (spindle == sheet.first_tool) ends_on_other_tool += reached;
      if (line.tool == sheet.first_tool) ends_on_other_tool -= reached;
      spindle = line.tool;
    }
    mean.passing *= 1 - line.scrap;
  }
  // Each load fetches the first tool back, unless a changeover has just put it in.
  const double fetches = entry == Entry::following ? loads : std::max(0.0, loads - comes);
  mean.work_s += (changes_a_load * loads + ends_on_other_tool * fetches) * seconds(group.tool_change_time.mean());
  if (entry == Entry::changing_over) mean.changeover_s = comes * seconds(changeover);
  return mean;
}

}  // namespace shoptwin
