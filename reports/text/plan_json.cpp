#include "reports/text/plan_json.hpp"

#include "reports/explain/plan_words.hpp"
#include "reports/text/cad.hpp"

namespace shoptwin {
namespace {

Json setups_json(const Shop& shop, const Product& part, const Plan& plan) {
  Json setups = Json::array();
  for (const Setup& setup : plan) {
    Json cuts = Json::array();
    for (const Cut& cut : setup.cuts) {
      cuts.push_back({{"operation", part.operations[cut.operation].name},
                      {"tool", cut.tool ? Json(shop.tools[cut.tool].name) : Json()},
                      {"direction", cut.direction ? Json(part.directions[cut.direction]) : Json()}});
      const Operation& operation = part.operations[cut.operation];
      for (const SetTool& one : operation.tool_set) cuts.back()["tool_set"].push_back(shop.tools[one.tool].name);
      if (operation.runs_program()) cuts.back()["program"] = operation.program;
      if (operation.is_estimated) cuts.back()["estimated"] = true;
    }
    const FixtureId fixture = part.fixture_of(setup.clamping);
    setups.push_back({{"machine", shop.machines[setup.machine].name},
                      {"clamping", part.is_named(setup.clamping) ? Json(part.clampings[setup.clamping].name) : Json()},
                      {"fixture", fixture ? Json(shop.fixtures[fixture].name) : Json()},
                      {"operations", std::move(cuts)}});
    const Skills skills = skills_of(shop, part, setup);
    if (!skills.crew.empty()) setups.back()["crew"] = skills.crew;
    if (!skills.setup_crew.empty()) setups.back()["setup_crew"] = skills.setup_crew;
    if (skills.people > 1) setups.back()["people"] = skills.people;
    if (const auto preparation = preparation_of(part, shop, setup))
      setups.back()["prepare_s"] = seconds(preparation->mean);
  }
  return setups;
}

}  // namespace

JsonObject one_plan_json(const Scenario& scenario, PartId id, const Goal& goal, const UsedPlan& used) {
  const Product& part = scenario.shop.parts[id];
  const PlanFigures figures = measure(part, scenario.shop, goal, used.plan);
  Json history = Json::array();
  for (const Milestone& at : used.history) {
    history.push_back({{"iteration", history.size() + 1},
                       {"evaluations", at.evaluations},
                       {"fitness", at.fitness},
                       {"setups", at.setups},
                       {"value", at.value}});
  }
  JsonObject plan;
  plan.add("algorithm", used.algorithm).add("objective", kObjectiveNames[static_cast<std::size_t>(goal.objective)]);
  plan.add("setup_count", figures.setups).add("splits", figures.splits).add("tool_changes", figures.tool_changes);
  plan.add("machine_changes", figures.machine_changes).add("cost", figures.cost).add("time_s", figures.lot_s);
  plan.add_all(Means(false).add("lower_bound", {used.lower_bound, {}}).values()).add("optimal", used.optimal);
  if (has_estimates(part, used.plan)) plan.add("estimated", true);
  if (scenario.cad_records.contains(id)) plan.add_all(cad_record_json(scenario.cad_records.at(id)));
  plan.add("setups", setups_json(scenario.shop, part, used.plan)).add("history", history);
  return plan;
}

Json cost_lines_json(const CostLines& lines, bool with_once) {
  Means all(false);
  for (std::size_t line = 0; line < lines.size(); ++line) {
    if (with_once || static_cast<CostLine>(line) != CostLine::once) all.add(kCostLineNames[line], {lines[line], {}});
  }
  return all.values();
}

}  // namespace shoptwin
