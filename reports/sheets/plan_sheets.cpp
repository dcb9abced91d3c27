#include "planner/core/words.hpp"
#include "planner/model/plan_rules.hpp"
#include "reports/sheets/sheets.hpp"

namespace shoptwin {

std::string PlanEntry::title(const Shop& shop) const {
  return order ? fmt::format("{} for {}", shop.parts[part].name, shop.orders[order].name) : shop.parts[part].name;
}

std::vector<PlanEntry> plan_entries(const Run& run) {
  std::vector<PlanEntry> entries;
  for (const auto& [part, used] : run.plans.of_parts) entries.push_back({part, {}, &used});
  for (const auto& [order, used] : run.plans.of_orders)
    entries.push_back({run.shop().orders[order].part, order, &used});
  return entries;
}

std::string plan_summary(const Run& run, const PlanEntry& entry) {
  const Scenario& scenario = run.scenario();
  const UsedPlan& used = *entry.used;
  const Product& part = scenario.shop.parts[entry.part];
  const PlanFigures figures = measure(part, scenario.equipment, scenario.goal(entry.part), used.plan);
  std::string text = counted(figures.setups, "setup");
  if (!part.routed)
    text += fmt::format(", {}, {}", counted(figures.splits, "split"), counted(figures.tool_changes, "tool change"));
  std::string bound = "has fewer than " + counted(std::llround(used.lower_bound), "setup");
  std::string proof = "has fewer setups";
  const bool is_unpriced = has_nothing_to_count(part, scenario.equipment, scenario.goal(entry.part));
  if (scenario.objective == Objective::cost && !is_unpriced) {
    text += fmt::format(", cost {:.10g}", figures.cost);
    bound = fmt::format("costs less than {:.10g}", used.lower_bound);
    proof = "costs less";
  } else if (scenario.objective == Objective::time) {
    text +=
        fmt::format(", {} for a lot of {:.4g}", spoken(from_seconds(figures.lot_s)), scenario.lot_sizes[entry.part]);
    bound = "takes less than " + spoken(from_seconds(used.lower_bound));
    proof = "is quicker";
  }
  if (used.algorithm == "feedback") return text + ". Chosen for the shop's sake by the feedback loop.";
  if (used.algorithm == "given") text += ", as given";
  if (is_unpriced) return text + ". It has no cost, because nothing that it uses has a `cost_per_operation`.";
  if (part.routed && scenario.objective == Objective::setups) return text + ", one for each step of its routing.";
  return text + (used.optimal ? ". Proven the best: no plan " + proof : ". Not proven the best, but no plan " + bound) +
         ".";
}

std::string alternates_text(const Run& run, const Product& part, const Setup& setup) {
  if (!run.shop().alternates_free || setup.fixed) return "";
  std::vector<std::string> names;
  for (const GroupId id : alternates_of(part, run.scenario().equipment, setup))
    names.push_back(run.shop().machines[id].name);
  return listed(names, "or");
}

Sheet plan_sheet(const Run& run, const PlanEntry& entry, bool repeat) {
  const Shop& shop = run.shop();
  const Product& part = shop.parts[entry.part];
  Sheet sheet{entry.title(shop),
              {"Setup", "Machine", "Clamping", "Fixture", "Operation", "Tool", "Direction", "Each piece", "Each load",
               "Each lot", "Recipe", "Sends ahead", "Then waits", "Alternates"},
              {}};
  const auto time = [](Duration mean) {
    return mean > kNoTime ? Cell::of(Cell::Type::duration, seconds(mean)) : Cell("-");
  };
  int number = 0;
  for (const Setup& setup : entry.used->plan) {
    const FixtureId fixture = part.fixture_of(setup.clamping);
    std::vector<Cell> place{Cell::count(++number), shop.machines[setup.machine].name,
                            setup.clamping && !part.routed ? part.clampings[setup.clamping].name : "-",
                            fixture ? shop.fixtures[fixture].name : "-"};
    const std::optional<int> transfer_batch =
        number < count_of(entry.used->plan) ? transfer_batch_size(part, setup) : std::nullopt;
    std::vector<Cell> after{transfer_batch ? Cell::count(*transfer_batch) : Cell("-"),
                            time(gap_after(part, run.scenario().equipment, setup).wait),
                            alternates_text(run, part, setup)};
    for (const Cut& cut : setup.cuts) {
      const Operation& operation = part.operations[cut.operation];
      const int lead_days = operation.option_on(setup.machine) ? part.times(cut.operation, setup.machine).lead_days : 0;
      std::vector<Cell>& row = sheet.rows.emplace_back(place);
      row.insert(row.end(),
                 {operation.name, cut.tool ? shop.tools[cut.tool].name : "-",
                  cut.direction ? part.directions[cut.direction] : "-", time(operation.time_on(setup.machine)),
                  time(operation.on(setup.machine).time_per_load),
                  lead_days > 0 ? Cell(counted(lead_days, "working day")) : time(operation.on(setup.machine).lot_time),
                  shop.machines[setup.machine].charge ? part.work[cut.operation].recipe : ""});
      row.insert(row.end(), after.begin(), after.end());
      if (!repeat) after.assign(after.size(), Cell());
      if (!repeat) place.assign(place.size(), Cell());
    }
  }
  return sheet;
}

Sheet plans_sheet(const Run& run) {
  Sheet all{"Plans", {}, {}};
  for (const PlanEntry& entry : plan_entries(run)) {
    Sheet one = plan_sheet(run, entry, true);
    all.headers = {"Part", "Order"};
    all.headers.insert(all.headers.end(), one.headers.begin(), one.headers.end());
    for (std::vector<Cell>& row : one.rows) {
      row.insert(row.begin(),
                 {run.shop().parts[entry.part].name, entry.order ? run.shop().orders[entry.order].name : ""});
      all.rows.push_back(std::move(row));
    }
  }
  return std::move(all).tidied();
}

Sheet searches_sheet(const Run& run) {
  Sheet sheet{"Plan search", {"Part", "Iteration", "Evaluations", "Fitness", "Setups"}, {}};
  for (const auto& [part, used] : run.plans.of_parts) {
    int iteration = 0;
    for (const Milestone& at : used.history) {
      sheet.rows.push_back({run.shop().parts[part].name, Cell::count(++iteration), Cell::count(at.evaluations),
                            Cell::of(Cell::Type::count, at.fitness), Cell::count(at.setups)});
    }
  }
  return sheet;
}

}  // namespace shoptwin
