#include "scenarios/experiment/crew_load.hpp"

#include <algorithm>

#include "scenarios/experiment/planned_runs.hpp"

namespace shoptwin {
namespace {

using LoadsByCrews = std::map<std::vector<CrewId>, CrewLoad>;

void add_run(const PlannedRun& lot_run, LoadsByCrews& loads) {
  const SetupSheet& sheet = *lot_run.sheet;
  const MeanLotTime& mean = lot_run.mean;
  const bool is_unseen = sheet.staffing.is_skill() || sheet.staffing.people > 1 || sheet.preparation != nullptr ||
                         sheet.has_sisters || sheet.group->pool > 0;
  const auto add = [&](const std::vector<CrewId>* crews, double CrewLoad::*sum, double time_s) {
    if (crews == nullptr || time_s <= 0) return;
    std::vector<CrewId> sorted = *crews;
    std::ranges::sort(sorted);
    CrewLoad& load = loads[sorted];
    load.*sum += lot_run.count * time_s;
    load.is_unseen_at_machines = load.is_unseen_at_machines || is_unseen;
  };
  add(sheet.staffing.setup_crew, &CrewLoad::setting_s,
      mean.changeover_s + mean.station_changeover_s + mean.preparation_s);
  if (sheet.inspection != nullptr) add(sheet.inspection->crews, &CrewLoad::setting_s, mean.inspection_s);

  add(sheet.staffing.crew, &CrewLoad::work_s, lot_run.work().tending_s());
}

}  // namespace

std::vector<CrewLoad> crew_loads(const Shop& shop, const Schedule& schedule) {
  LoadsByCrews own;
  for (const PlannedRuns& runs : planned_runs(shop, schedule, shop.horizon)) {
    for (const PlannedRun& lot_run : runs) add_run(lot_run, own);
  }
  std::vector<CrewLoad> loads;
  for (const auto& entry : own) {
    CrewLoad& load = loads.emplace_back(CrewLoad{entry.first});
    for (const CrewId id : load.crews)
      load.on_shift_s += seconds(shop.time_on_shift(shop.crews[id], {kNoTime, shop.horizon}));
    for (const auto& [some, theirs] : own) {
      if (!std::ranges::includes(load.crews, some)) continue;
      load.work_s += theirs.work_s;
      load.setting_s += theirs.setting_s;
      load.is_unseen_at_machines = load.is_unseen_at_machines || theirs.is_unseen_at_machines;
    }
  }
  return loads;
}

}  // namespace shoptwin
