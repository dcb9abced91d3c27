#include "scenarios/optimize/surrogate/corrections.hpp"

#include <algorithm>

#include "planner/model/mean_times.hpp"
#include "scenarios/optimize/surrogate/quick_magazine.hpp"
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

/// The tools that were loaded on a group, and those that would have been if a magazine kept only its last setup's.
struct LoadCounts {
  double loaded = 0;
  double not_in_last_setup = 0;
};

const SetupSheet& sheet_of(const Schedule& schedule, const Visit& visit) {
  return *schedule.routes[visit.order]->sheets[visit.setup].on(visit.machine);
}

/// Writes into `loads` the tools that the surrogate model would load for each of the group's visits.
void replay_magazines(const Shop& shop, GroupId group, const Schedule& schedule, const std::vector<Visit>& visits,
                      std::vector<int>& loads, LoadCounts& counts) {
  const QuickMagazine magazine(shop, group);
  std::vector<std::pair<int, QuickMagazine::Needs>> turns;
  for (int i = 0; i < count_of(visits); ++i) {
    if (visits[i].machine == group) turns.emplace_back(i, magazine.needs_of(sheet_of(schedule, visits[i])));
  }
  const bool has_sequence = !schedule.dispatching.sequence.empty() && !schedule.dispatching.sequence[group].empty();
  std::vector<QuickMagazine::Contents> contents(shop.machines[group].count, magazine.at_start());
  std::vector<const QuickMagazine::Needs*> last(contents.size());
  for (auto turn = turns.begin(); turn != turns.end(); ++turn) {
    const Visit& visit = visits[turn->first];
    auto coming = turn;
    // The lots in its queue are taken to rank in the order in which they began.
    loads[turn->first] = magazine.load(contents[visit.member], turn->second, [&] {
      ++coming;
      while (coming != turns.end() && !has_sequence && visits[coming->first].queued > visit.start) ++coming;
      return coming != turns.end() ? &coming->second : nullptr;
    });
    if (const QuickMagazine::Needs* before = std::exchange(last[visit.member], &turn->second)) {
      counts.loaded += loads[turn->first];
      counts.not_in_last_setup += magazine.copies_beyond(turn->second.tools, before->tools);
    }
  }
}

/// The visits of a pool overlap, so its spindle's time is compared as a whole. It is one sample.
void add_pool_sample(const Shop& shop, GroupId group, const Schedule& schedule, const Replication& run,
                     std::vector<Sample>& samples) {
  // The spindle's time would include that of the arrivals, which have no visits.
  if (!shop.arrivals.empty()) return;
  double mean_s = 0;
  for (const Visit& visit : run.visits) {
    if (visit.machine != group || visit.end == kNever) continue;
    const Order& order = shop.orders[visit.order];
    if (visit.lot >= order.lots()) continue;
    const int pieces = order.pieces_in(visit.lot) - order.done_in(visit.lot, visit.setup);
    mean_s += mean_lot_time(sheet_of(schedule, visit), pieces, Entry::changing_over).total_s();
  }
  const GroupOutcome& spindle = run.outcome.machines[group];
  if (mean_s > 0) samples.push_back({0, mean_s, seconds(spindle.busy() + spindle.in(MachineState::down)) - mean_s});
}

/// `loads` has the tools that were loaded for each visit.
void add_samples(const Shop& shop, const ShopHours& hours, const Schedule& schedule, const Replication& run,
                 const std::vector<int>& loads, Table<GroupId, std::vector<Sample>>& samples) {
  std::map<std::pair<GroupId, int>, const SetupSheet*> set_up;
  for (int number = 0; number < count_of(run.visits); ++number) {
    const Visit& visit = run.visits[number];
    const Order& order = shop.orders[visit.order];
    const SetupSheet& sheet = sheet_of(schedule, visit);
    if (sheet.group->pool > 0) continue;
    const SetupSheet* before = std::exchange(set_up[{visit.machine, visit.member}], &sheet);
    // Lots that were begun or are remade have other pieces to do.
    if (visit.end == kNever || visit.lot >= order.lots() || order.done_in(visit.lot, visit.setup) > 0) continue;
    const bool changes = before == nullptr || before->kind != sheet.kind;
    const MeanLotTime mean =
        mean_lot_time(sheet, order.pieces_in(visit.lot), changes ? Entry::changing_over : Entry::following);
    const Duration extra_now = tools_depend_on_order(*sheet.group) ? extra_time_with_tools_in(sheet, before) +
                                                                         loads[number] * mean_tool_load(*sheet.group)
                                                                   : sheet.mean_extra_time_after(before);
    const Duration extra = changes ? extra_now - sheet.mean_extra_time_after(nullptr) : kNoTime;
    const Duration changeover = from_seconds(mean.changeover_s + mean.inspection_s) + extra;
    const ShopHours::OfMachine& own = hours.of(sheet, visit.member);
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
  Table<GroupId, LoadCounts> counts(shop.machines.size());
  for (const Replication& run : runs) {
    std::vector<int> loads(run.visits.size());
    for (const GroupId id : shop.machines.ids()) {
      const MachineGroup& group = shop.machines[id];
      if (group.pool > 0) {
        add_pool_sample(shop, id, schedule, run, samples[id]);
      } else if (tools_depend_on_order(group)) {
        replay_magazines(shop, id, schedule, run.visits, loads, counts[id]);
      }
    }
    add_samples(shop, hours, schedule, run, loads, samples);
  }
  Corrections all;
  for (const GroupId id : shop.machines.ids()) {
    Correction& one = all.emplace_back(samples[id].empty() ? expected_of(shop.machines[id]) : fitted(samples[id]));
    if (counts[id].not_in_last_setup > 0) one.loaded_share = counts[id].loaded / counts[id].not_in_last_setup;
  }
  return all;
}

}  // namespace shoptwin
