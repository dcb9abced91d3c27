#include "scenarios/optimize/surrogate/corrections.hpp"

#include <algorithm>

#include "planner/model/mean_times.hpp"
#include "scenarios/optimize/tuning.hpp"

namespace shoptwin {
namespace {

struct Sample {
  double changeovers;  ///< 0 or 1.
  double mean_s;
  double extra_s;
};

/// Least squares, where a longer visit is allowed a larger variance.
Correction fitted(const std::vector<Sample>& samples) {
  double cc = 0;
  double cm = 0;
  double mm = 0;
  double ce = 0;
  double me = 0;
  for (const auto& [changeovers, mean_s, extra_s] : samples) {
    cc += changeovers / mean_s;
    cm += changeovers;
    mm += mean_s;
    ce += changeovers * extra_s / mean_s;
    me += extra_s;
  }
  Correction fit{0, me / mm, {}};
  // Where all visits are alike, the two cannot be told apart.
  if (const double determinant = cc * mm - cm * cm; determinant > tuning::kLeastSpread * cc * mm) {
    const Correction both{(ce * mm - me * cm) / determinant, (me * cc - ce * cm) / determinant, {}};
    if (both.each_changeover_s > 0)
      fit = both.share >= 0 ? both : Correction{std::max(0.0, me) / cm, std::min(0.0, me) / mm, {}};
  }
  double sum = 0;
  const std::size_t stride = 1 + samples.size() / tuning::kLeftoversAGroup;
  for (std::size_t i = 0; i < samples.size(); i += stride) {
    const auto& [changeovers, mean_s, extra_s] = samples[i];
    sum += fit.leftovers.emplace_back((extra_s - changeovers * fit.each_changeover_s - fit.share * mean_s) /
                                      std::sqrt(mean_s));
  }
  for (double& leftover : fit.leftovers) leftover -= sum / count_of(fit.leftovers);
  return fit;
}

/// For a group that nothing has visited, all that is known is how much it is down.
Correction expected_of(const MachineGroup& group) {
  return {0, group.failures ? seconds(group.failures->repair.mean()) / seconds(group.failures->between.mean()) : 0, {}};
}

void add_samples(const Shop& shop, const ShopHours& hours, const Schedule& schedule, const Replication& run,
                 Table<GroupId, std::vector<Sample>>& samples) {
  std::map<std::pair<GroupId, int>, const SetupSheet*> set_up;
  for (const Visit& visit : run.visits) {
    const Order& order = shop.orders[visit.order];
    const SetupSheet& sheet = *schedule.routes[visit.order]->sheets[visit.setup].on(visit.machine);
    const SetupSheet* before = std::exchange(set_up[{visit.machine, visit.member}], &sheet);
    // Lots that were begun or are remade have other pieces to do.
    if (visit.end == kNever || visit.lot >= order.lots() || order.done_in(visit.lot, visit.setup) > 0) continue;
    const bool changes = before == nullptr || before->kind != sheet.kind;
    const MeanLotTime mean =
        mean_lot_time(sheet, order.pieces_in(visit.lot), changes ? Entry::changing_over : Entry::following);
    const Duration extra =
        changes ? sheet.mean_extra_time_after(before) - sheet.mean_extra_time_after(nullptr) : kNoTime;
    const Duration changeover = from_seconds(mean.changeover_s + mean.inspection_s) + extra;
    const ShopHours::OfMachine& own = hours.of(visit.machine, visit.member);
    const Instant expected =
        own.working->after(own.changing_over->after(visit.start, changeover), from_seconds(mean.work_s));
    const double extra_s = seconds(own.working->reading(visit.end) - own.working->reading(expected));
    const double mean_s = seconds(changeover) + mean.work_s;
    if (mean_s > 0) samples[visit.machine].push_back({changes ? 1.0 : 0.0, mean_s, extra_s});
  }
}

}  // namespace

Corrections fit_corrections(const Shop& shop, const ShopHours& hours, const Schedule& schedule,
                            std::span<const Replication> runs) {
  Table<GroupId, std::vector<Sample>> samples(shop.machines.size());
  for (const Replication& run : runs) add_samples(shop, hours, schedule, run, samples);
  Corrections all;
  for (const GroupId id : shop.machines.ids())
    all.push_back(samples[id].empty() ? expected_of(shop.machines[id]) : fitted(samples[id]));
  return all;
}

}  // namespace shoptwin
