#include "planner/core/words.hpp"
#include "planner/model/plan_rules.hpp"
#include "reports/sheets/sheets.hpp"

namespace shoptwin {

Sheet plan_sheet(const Run& run, const PlanEntry& entry, bool repeat) {
  const Shop& shop = run.shop();
  const Product& part = shop.parts[entry.part];
  Sheet sheet{entry.title(shop),
              {"Setup",       "Machine",    "Clamping", "Fixture", "Operation",   "Tool",       "Direction",
               "Each piece",  "Each load",  "Each lot", "Recipe",  "Sends ahead", "Then waits", "Alternates",
               "Preparation", "Setup crew", "Crew",     "People",  "Program",     "Times"},
              {}};
  sheet.plain_headers = {{"Each piece", "Time per piece"},
                         {"Each load", "Time per load"},
                         {"Each lot", "Time per lot"},
                         {"Sends ahead", "Transfer batch"},
                         {"Alternates", "Other machines"}};
  const auto time = [](Duration mean) {
    return mean > kNoTime ? Cell::of(Cell::Type::duration, seconds(mean)) : Cell("-");
  };
  int number = 0;
  for (const Setup& setup : entry.used->plan) {
    const FixtureId fixture = part.fixture_of(setup.clamping);
    std::vector<Cell> place{Cell::count(++number), shop.machines[setup.machine].name,
                            part.is_named(setup.clamping) ? part.clampings[setup.clamping].name : "-",
                            fixture ? shop.fixtures[fixture].name : "-"};
    const CompiledSetup compiled(part, shop, setup);
    const bool sends_ahead = compiled.transfer_batch > 0 && number < count_of(entry.used->plan);
    const Skills skills = skills_of(shop, part, setup);
    std::vector<Cell> after{sends_ahead ? Cell::count(compiled.transfer_batch) : Cell("-"),
                            time(compiled.lag.wait),
                            alternates_text(run, part, setup),
                            time(compiled.preparation != nullptr ? compiled.preparation->mean : kNoTime),
                            listed(skills.setup_crew, "or"),
                            listed(skills.crew, "or"),
                            skills.people > 1 ? Cell::count(skills.people) : Cell()};
    for (const Cut& cut : setup.cuts) {
      const Operation& operation = part.operations[cut.operation];
      const int lead_days = operation.option_on(setup.machine) ? part.times(cut.operation, setup.machine).lead_days : 0;
      const std::string tools = tools_text(shop, part, cut);
      std::vector<Cell>& row = sheet.rows.emplace_back(place);
      row.insert(row.end(),
                 {operation.name, tools.empty() ? "-" : tools, cut.direction ? part.directions[cut.direction] : "-",
                  time(operation.time_on(setup.machine)), time(operation.on(setup.machine).time_per_load),
                  lead_days > 0 ? Cell(counted(lead_days, "working day")) : time(operation.on(setup.machine).lot_time),
                  shop.machines[setup.machine].charge ? part.operations[cut.operation].recipe : ""});
      row.insert(row.end(), after.begin(), after.end());
      row.insert(row.end(), {operation.program, operation.is_estimated ? "estimated" : ""});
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
