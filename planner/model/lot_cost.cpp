#include "planner/model/lot_cost.hpp"

#include <cmath>
#include <map>

#include "planner/model/lot_time.hpp"

namespace shoptwin {
namespace {

/// The pieces that reach a setup, as `mean_lot_time` takes them. The lot always comes, so that it pays for a whole
/// changeover.
Coming mean_pieces_at(const CompiledSetup& setup, double reaching) {
  // Half a piece is half a load only if each piece is a load.
  if (setup.pieces_per_load > 1 || reaching <= 1 || reaching == std::floor(reaching)) return {.sure = reaching};
  const double unsure = std::floor(reaching);
  return {.sure = 1, .unsure = unsure, .chance = (reaching - 1) / unsure};
}

/// Adds the wear of the setup's tools, and the time that it takes to replace them. They are new when the setup begins.
void add_tools(const CompiledSetup& setup, std::span<const double> times_of_steps, OwnCost& cost) {
  const Equipment& equipment = setup.equipment();
  std::map<ToolId, std::pair<const SetupStep*, double>> replacement_and_wear_s;
  for (std::size_t place = 0; place < setup.piece_steps.size(); ++place) {
    const SetupStep& step = setup.piece_steps[place];
    if (step.kind == StepKind::replacement) replacement_and_wear_s[step.tool].first = &step;
    if (const auto entry = replacement_and_wear_s.find(step.tool);
        step.kind == StepKind::cut && entry != replacement_and_wear_s.end())
      entry->second.second += times_of_steps[place] * seconds(step.mean_as_given());
  }
  for (const auto& [id, use] : replacement_and_wear_s) {
    const auto& [replacement, wear_s] = use;
    const Tool& tool = equipment.tools[id];
    cost.add_cutting(tool, wear_s);
    const double replacements = std::max(0.0, std::ceil(tidy_pieces(wear_s / seconds(tool.life.value_or(kNever)))) - 1);
    add_people(equipment, *replacement, replacements * seconds(replacement->mean), cost);
    // A sister takes over, so the machine does not stop.
    if (tool.sisters == 0)
      cost.add_machine_time(*setup.group, Activity::work, replacements * seconds(replacement->mean));
  }
}

/// Adds all that comes before the pieces, and the inspection of the first.
void add_changeover(const CompiledSetup& setup, const MeanLotTime& mean, Duration not_installed, OwnCost& cost) {
  const Equipment& equipment = setup.equipment();
  // A pool is changed over at its station, which is people's work. Its spindle only proves out.
  const bool is_pool = setup.group->pool > 0;
  const double changeover_s = (is_pool ? mean.station_changeover_s : mean.changeover_s) - seconds(not_installed);
  add_people(equipment, setup.changeover(), changeover_s, cost);
  cost.add_machine_time(*setup.group, Activity::changeover, is_pool ? mean.changeover_s : changeover_s);
  if (setup.prove_out != nullptr) add_people(equipment, *setup.prove_out, mean.changeover_s, cost);
  if (setup.preparation != nullptr) add_people(equipment, *setup.preparation, mean.preparation_s, cost);
  if (setup.inspection == nullptr) return;
  add_people(equipment, *setup.inspection, mean.inspection_s, cost);
  cost.add_machine_time(*setup.inspector, Activity::work, mean.inspection_s);
  cost.add_machine_time(*setup.group, Activity::work, mean.inspection_s);
}

}  // namespace

double tidy_pieces(double pieces) {
  constexpr double kParts = 1e7;
  return std::round(pieces * kParts) / kParts;
}

void add_people(const Equipment& equipment, const SetupStep& step, double time_s, OwnCost& cost) {
  if (step.crews == nullptr) return;
  cost.add_person_time(equipment, step.crews->front(), activity_in(step.state), step.people * time_s);
}

std::vector<OwnCost> mean_lot_cost(const Part& part, std::span<const CompiledSetup> plan, double pieces_begun,
                                   Scrap scrap) {
  std::vector<const CompiledSetup*> setups;
  for (const CompiledSetup& setup : plan) setups.push_back(&setup);
  const std::vector<SetupTiming> timings = time_lot(setups, pieces_begun);

  std::vector<OwnCost> costs(plan.size());
  std::vector<double> times_of_steps;
  double reaching = pieces_begun;
  for (std::size_t place = 0; place < plan.size() && reaching > 0; ++place) {
    const CompiledSetup& setup = plan[place];
    const SetupTiming& timing = timings[place];
    OwnCost& cost = costs[place];
    const MeanLotTime mean =
        mean_lot_time(setup, mean_pieces_at(setup, reaching), timing.entry, scrap, timing.pool, &times_of_steps);
    add_changeover(setup, mean, timing.not_installed, cost);
    cost.add_machine_time(*setup.group, Activity::work, mean.work_s);
    for (const SetupStep& step : lot_steps_after(Entry::following, setup))
      add_people(setup.equipment(), step, seconds(step.mean), cost);
    for (std::size_t step = 0; step < times_of_steps.size(); ++step) {
      const SetupStep& one = setup.piece_steps[step];
      add_people(setup.equipment(), one, times_of_steps[step] * seconds(one.mean), cost);
    }
    add_tools(setup, times_of_steps, cost);
    for (const Purchase& purchase : setup.purchases)
      cost.add_purchase(purchase.price, reaching * (scrap == Scrap::counts ? purchase.share_reaching : 1));
    reaching = tidy_pieces(reaching * mean.passing);
  }
  if (!costs.empty()) costs.front().add_material(part, pieces_begun);
  return costs;
}

double yield_of(const Part& part, const Plan& plan) {
  double yield = 1;
  for (const Setup& setup : plan) {
    for (const Cut& cut : setup.cuts) yield *= 1 - part.operations[cut.operation].scrap;
  }
  return yield;
}

double best_yield(const Part& part) {
  Table<OperationId, double> passing;
  for (const Operation& operation : part.operations) passing.add(1 - operation.scrap);
  double yield = 1;
  for (const std::vector<OperationId>& alternatives : part.one_of) {
    double best = 0;
    for (const OperationId one : alternatives) best = std::max(best, std::exchange(passing[one], 1));
    yield *= best;
  }
  for (const double share : passing) yield *= share;
  return yield;
}

}  // namespace shoptwin
