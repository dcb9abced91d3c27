#include "scenarios/calibrate/fitting/standard_times.hpp"

#include "planner/model/mean_times.hpp"
#include "planner/model/tool_rules.hpp"

namespace shoptwin::calibration {

StandardTimes::StandardTimes(const Shop& shop, Standard standard, GroupId machine)
    : shop_(shop), standard_(standard), machine_(machine) {
  if (!standard) return;
  const SetupSheet* sheet = standard.sheet_on(machine);
  pieces_per_load_ = (sheet != nullptr ? *sheet : standard.sheet()).pieces_per_load;
  for (const Cut& cut : standard.planned().cuts) {
    const Times& times = of(cut);
    own_.setup_s += seconds(times.setup_time.mean());
    // Efficiency does not change lead days, so at 100% they count for so much less.
    const MachineGroup& group = shop.machines[machine];
    own_.lot_s += seconds(times.lot_time.mean()) + seconds(times.lead_days * group.working_day) * group.efficiency;
    const Operation& operation = shop.parts[standard.route->part].operations[cut.operation];
    const double load_s = seconds(times.time_per_load.mean() + operation.program_time(times));
    const double piece_s = seconds(times.time.mean()) + load_s / pieces_per_load_;
    own_.piece_s += piece_s;
    load_s_ += load_s;
    if (operation.is_estimated) {
      estimated_.lot_s += seconds(times.lot_time.mean());
      estimated_.piece_s += piece_s;
    }
    has_lead_days_ = has_lead_days_ || (times.lead_days > 0 && shop.machines[machine].unlimited);
  }
}

const Times& StandardTimes::of(const Cut& cut) const {
  const Product& part = shop_.parts[standard_.route->part];
  return part.times(cut.operation,
                    part.operations[cut.operation].option_on(machine_) ? machine_ : standard_.planned().machine);
}

double StandardTimes::units(double pieces) const {
  if (load_s_ == 0) return pieces;
  const double loads = pieces / pieces_per_load_;
  return pieces + (std::ceil(loads) - loads) * load_s_ / own_.piece_s;
}

double StandardTimes::fixture_setup_s() const {
  const FixtureId fixture =
      standard_ ? shop_.parts[standard_.route->part].fixture_of(standard_.planned().clamping) : FixtureId();
  return fixture ? seconds(shop_.fixtures[fixture].setup_time.mean()) : 0;
}

double StandardTimes::added_to_run_s(int pieces, bool rework_is_apart) const {
  const MachineGroup& group = shop_.machines[machine_];
  const SetupSheet* sheet = standard_ ? standard_.sheet_on(machine_) : nullptr;
  if (sheet == nullptr) return pieces * seconds(group.load_time.mean());
  const MeanLotTime stay = mean_lot_time(*sheet, pieces, Entry::changing_over);
  double added = stay.work_s * group.efficiency - own_.lot_s - units(pieces) * own_.piece_s;
  for (const Cut& cut : standard_.planned().cuts) {
    const Operation& operation = shop_.parts[standard_.route->part].operations[cut.operation];
    if (rework_is_apart)
      added -= pieces * (1 - operation.scrap) * operation.rework_share * seconds(operation.rework_time.mean());
    const int cuts = operation.runs_program() ? sheet->loads_for(pieces) : pieces;
    for_each_wear(operation, machine_, cut.tool, [&](ToolId id, Duration wear) {
      const Tool& tool = shop_.tools[id];
      // A tool with sisters is replaced while the machine cuts.
      const int copies = shop_.is_resident(machine_, id) ? tool.resident_copies() : tool.copies_loaded();
      if (tool.life && copies == 1)
        added += cuts * seconds(wear) / seconds(*tool.life) * seconds(tool.replace_time.mean());
    });
  }
  return added;
}

}  // namespace shoptwin::calibration
