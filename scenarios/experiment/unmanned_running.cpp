#include "scenarios/experiment/unmanned_running.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "planner/core/sorting.hpp"
#include "scenarios/experiment/planned_setups.hpp"

namespace shoptwin {
namespace {

void add_periods(UnmannedPeriods& sum, const UnmannedPeriods& more) {
  sum.periods += more.periods;
  sum.length += more.length;
  sum.ran += more.ran;
}

}  // namespace

const UnmannedPeriods* UnmannedRunning::main_stop() const {
  const auto found =
      std::ranges::find_if(ends, [](const UnmannedPeriods& some) { return some.end != UnmannedEnd::ran_through; });
  return found != ends.end() ? &*found : nullptr;
}

std::vector<UnmannedRunning> unmanned_running(const Run& run) {
  std::map<std::tuple<GroupId, UnmannedEnd, int>, UnmannedPeriods> sums;
  for (const auto& [number, outcome] : run.results.outcomes) {
    for (const UnmannedPeriods& some : outcome.unmanned_periods) {
      const auto [sum, is_new] = sums.try_emplace({some.machine, some.end, some.subject}, some);
      if (!is_new) add_periods(sum->second, some);
    }
  }
  std::vector<UnmannedRunning> groups;
  for (const auto& [key, sum] : sums) {
    if (groups.empty() || groups.back().all.machine != sum.machine) groups.push_back({{.machine = sum.machine}, {}});
    add_periods(groups.back().all, sum);
    groups.back().ends.push_back(sum);
  }
  const Table<GroupId, char> is_cell = cell_machines(run);
  std::erase_if(groups, [&](const UnmannedRunning& group) {
    return group.all.periods == 0 || (group.all.ran == kNoTime && is_cell[group.all.machine] == 0);
  });
  for (UnmannedRunning& group : groups)
    sort_stably(group.ends, {}, [](const UnmannedPeriods& some) { return some.ran - some.length; });
  return groups;
}

double mean_unmanned_run_s(const Outcome& outcome, GroupId machine) {
  UnmannedPeriods sum;
  for (const UnmannedPeriods& some : outcome.unmanned_periods) {
    if (some.machine == machine) add_periods(sum, some);
  }
  return sum.periods > 0 ? seconds(sum.ran) / static_cast<double>(sum.periods) : kNoValue;
}

std::string subject_name(const Shop& shop, const UnmannedPeriods& periods) {
  const std::string_view kind = kind_of(periods.end).subject;
  if (kind == "fixture") return shop.fixtures[FixtureId(periods.subject)].name;
  return kind == "tool" ? shop.tools[ToolId(periods.subject)].name : "";
}

}  // namespace shoptwin
