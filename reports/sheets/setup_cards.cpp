#include <algorithm>

#include "planner/core/words.hpp"
#include "planner/model/mean_times.hpp"
#include "planner/model/tool_rules.hpp"
#include "reports/sheets/pack.hpp"

namespace shoptwin {
namespace {

std::string tool_size(const Run& run, const Product& part, ToolId tool) {
  const Scenario& scenario = run.scenario();
  const auto record = scenario.cad_records.find(PartId(&part - scenario.shop.parts.data()));
  const bool is_missing =
      record != scenario.cad_records.end() && contains(record->second.missing_tools, scenario.shop.tools[tool].name);
  return scenario.tool_sizes[tool] + (!is_missing ? "" : scenario.tool_sizes[tool].empty() ? "missing" : ", missing");
}

/// With the tool changes, the turns of the table and the loading, for a load among others.
std::string total_text(const Product& part, const Shop& shop, const Setup& setup) {
  const CompiledSetup compiled(part, shop, setup);
  const double load_s = mean_lot_time(compiled, Coming{.sure = static_cast<double>(compiled.pieces_per_load)},
                                      Entry::following, Scrap::is_ignored)
                            .work_s -
                        seconds(compiled.lot_work);
  if (load_s <= 0 || compiled.needs_whole_lot()) return "";
  const bool is_estimated = has_estimates(part, {setup});
  return fmt::format("{}{} for each {}, with {}tool changes", is_estimated ? "an estimated " : "",
                     spoken(from_seconds(std::round(load_s * 10) / 10)),
                     compiled.pieces_per_load > 1 ? "load" : "piece", compiled.group->pool > 0 ? "" : "loading and ");
}

/// What the engineer has written down for the floor, and what must stay in one setup.
std::vector<std::pair<std::string, std::string>> instructions(const Product& part, const Setup& setup) {
  std::vector<std::pair<std::string, std::string>> facts;
  if (setup.clamping && !part.clampings[setup.clamping].notes.empty())
    facts.emplace_back("Holding", part.clampings[setup.clamping].notes);
  const auto is_here = [&](OperationId id) { return std::ranges::count(setup.cuts, id, &Cut::operation) > 0; };
  if (setup.clamping && !part.clampings[setup.clamping].after.empty() && part.clampings[setup.clamping].notes.empty())
    facts.emplace_back("Locates on", listed(part.names_of(part.clampings[setup.clamping].after)));
  for (std::vector<OperationId> group : part.same_setup) {
    std::erase_if(group, [&](OperationId id) { return !is_here(id); });
    if (group.size() > 1) facts.emplace_back("Cut without unclamping", listed(part.names_of(group)));
  }
  if (!part.notes.empty()) facts.emplace_back("Notes", part.notes);
  for (const Cut& cut : setup.cuts) {
    const Operation& operation = part.operations[cut.operation];
    if (!operation.notes.empty()) facts.emplace_back("Note on " + operation.name, operation.notes);
  }
  return facts;
}

/// Nothing unless the setup cuts something of a model that is at hand.
std::optional<SetupView> view_of(const Run& run, const Product& part, const Plan& plan, int setup) {
  const CadPart* cad = run.scenario().document.cad_part(part.name);
  const Setup& here = plan[setup];
  if (cad == nullptr || !part.is_named(here.clamping)) return std::nullopt;
  SetupView view{cad};
  const auto planned =
      std::ranges::find(cad->process.clampings, part.clampings[here.clamping].name, &process::PlannedClamping::name);
  if (planned != cad->process.clampings.end()) view.clamping = &*planned;
  view.is_on_lathe = view.clamping != nullptr && view.clamping->is_on_lathe;
  for (int d = 0; here.cuts[0].direction && d < count_of(cad->model->directions); ++d) {
    if (cad->model->directions[d].label == part.directions[here.cuts[0].direction]) view.direction = d;
  }
  for (const process::Unmachined& left : cad->process.unmachined) view.unmachined_features.insert(left.feature);
  for (int s = 0; s <= setup; ++s) {
    for (int c = 0; c < count_of(plan[s].cuts); ++c) {
      for (int f = 0; f < count_of(cad->model->features); ++f) {
        if (!contains(part.operations[plan[s].cuts[c].operation].features, cad->model->features[f].name)) continue;
        if (s < setup) view.earlier_features.insert(f);
        if (s == setup) view.number_of_feature.try_emplace(f, c + 1);
      }
    }
  }
  return view;
}

Sheet tool_list(const Run& run, const Product& part, const Setup& setup) {
  struct Use {
    ToolId tool;
    Duration each_piece{};
    Duration each_load{};  ///< In a program.
  };
  std::vector<Use> uses;
  bool is_estimated = false;
  for (const Cut& cut : setup.cuts) {
    const Operation& operation = part.operations[cut.operation];
    for_each_wear(operation, setup.machine, cut.tool, [&](ToolId tool, Duration wear) {
      auto use = std::ranges::find(uses, tool, &Use::tool);
      if (use == uses.end()) use = uses.insert(use, {tool});
      (operation.runs_program() ? use->each_load : use->each_piece) += wear;
      is_estimated = is_estimated || operation.is_estimated;
    });
  }
  Sheet sheet{
      "",
      {"Tool", "Cuts each piece", "Cuts each load", "Life", "Copies in the shop", "Sisters", "Resident", "Size"},
      {}};
  const std::string cutting = is_estimated ? "Estimated cutting time" : "Cutting time";
  sheet.plain_headers = {{"Cuts each piece", cutting + " per piece"}, {"Cuts each load", cutting + " per load"}};
  const auto time = [](Duration mean, bool is_shown) {
    return is_shown ? Cell::of(Cell::Type::duration, seconds(mean)) : Cell("-");
  };
  for (const auto& [id, each_piece, each_load] : uses) {
    const Tool& tool = run.shop().tools[id];
    const bool is_resident = run.shop().is_resident(setup.machine, id);
    // A `count` may leave it fewer than its `sisters`.
    const int sisters = (is_resident ? tool.resident_copies() : tool.copies_loaded()) - 1;
    sheet.rows.push_back({tool.name, time(each_piece, each_piece > kNoTime || each_load == kNoTime),
                          time(each_load, each_load > kNoTime),
                          Cell::of(Cell::Type::duration, tool.life ? seconds(*tool.life) : kNoValue),
                          tool.count ? Cell::count(*tool.count) : Cell("-"),
                          sisters > 0 ? Cell::count(sisters) : Cell("-"), is_resident ? "yes" : "-",
                          tool_size(run, part, id)});
  }
  return std::move(sheet).tidied();
}

/// Those that the floor must know besides the times.
std::vector<std::pair<std::string, std::string>> special_facts(const Run& run, const Product& part, const Setup& setup,
                                                               bool is_last) {
  const Shop& shop = run.shop();
  const CompiledSetup compiled(part, shop, setup);
  std::vector<std::pair<std::string, std::string>> facts;
  if (part.is_named(setup.clamping)) facts.emplace_back("Clamping", part.clampings[setup.clamping].name);
  if (const int pieces = compiled.pieces_per_load; pieces > 1)
    facts.emplace_back("Pieces per load", std::to_string(pieces));
  if (compiled.faces > 1) facts.emplace_back("Faces of its tombstone", std::to_string(compiled.faces));
  if (compiled.preparation != nullptr) facts.emplace_back("Prepare beforehand", spoken(compiled.preparation->mean));
  if (compiled.prove_out != nullptr) facts.emplace_back("Prove out on the spindle", spoken(compiled.prove_out->mean));
  const Skills skills = skills_of(shop, part, setup);
  if (!skills.setup_crew.empty()) facts.emplace_back("Set up by", listed(skills.setup_crew, "or"));
  if (!skills.crew.empty()) facts.emplace_back("Run by", listed(skills.crew, "or"));
  if (skills.people > 1) facts.emplace_back("People at once", std::to_string(skills.people));
  if (const GroupId inspector = shop.machines[setup.machine].inspector())
    facts.emplace_back("First piece is inspected at", shop.machines[inspector].name);
  if (compiled.transfer_batch > 0 && !is_last)
    facts.emplace_back("Send ahead every", counted(compiled.transfer_batch, "piece"));
  if (const Duration wait = compiled.lag.wait; wait > kNoTime) facts.emplace_back("Then waits", spoken(wait));
  return facts;
}

/// What it always takes, and what it takes more for a fixture or tools that are not there yet.
std::string changeover_text(const CompiledSetup& compiled) {
  const MachineGroup& group = *compiled.group;
  std::string text = spoken(compiled.changeover().mean);
  const Duration mounting =
      compiled.mean_extra_time(FamilyId(), [](ResourceId resource) { return resource.kind == ResourceId::Kind::tool; });
  if (mounting > kNoTime)
    text += fmt::format(", plus {} if the fixture is not on the {}", spoken(mounting),
                        group.pool > 0 ? "pallet" : "machine");
  const Duration tool_load = group.tool_load_time ? group.paced(group.tool_load_time->mean()) : kNoTime;
  if (tool_load > kNoTime && std::ranges::any_of(compiled.tools, &ToolNeed::pockets))
    text += fmt::format(", plus {} for each tool to put in", spoken(tool_load));
  return text;
}

bool has_tool_set(const Product& part, const Setup& setup) {
  return std::ranges::any_of(setup.cuts,
                             [&](const Cut& cut) { return !part.operations[cut.operation].tool_set.empty(); });
}

}  // namespace

bool is_worth_a_card(const Run& run, const PlanEntry& entry, int setup) {
  const Product& part = run.shop().parts[entry.part];
  const Plan& plan = entry.used->plan;
  const auto says_more = [&](const Cut& cut) {
    const Operation& operation = part.operations[cut.operation];
    return cut.tool || cut.direction || !operation.recipe.empty() || operation.runs_program() ||
           operation.is_estimated || !operation.notes.empty() || !part.notes.empty();
  };
  return plan[setup].cuts.size() > 1 || std::ranges::any_of(plan[setup].cuts, says_more) ||
         has_tool_set(part, plan[setup]) || !special_facts(run, part, plan[setup], setup + 1 == count_of(plan)).empty();
}

SetupCard setup_card(const Run& run, const PlanEntry& entry, int setup, GroupId machine,
                     const std::vector<std::string>& users) {
  const Shop& shop = run.shop();
  const Product& part = shop.parts[entry.part];
  const Plan& plan = entry.used->plan;
  UsedPlan alone;
  Setup& here = alone.plan.emplace_back(plan[setup]);
  here.machine = machine;
  SetupCard card{
      fmt::format("{}, setup {} of {}", part.name, setup + 1, plan.size()),
      {},
      plan_sheet(run, {entry.part, entry.order, &alone}, true)
          .only({"Operation", "Tool", "Direction", "Each piece", "Each load", "Each lot", "Recipe", "Program", "Times"})
          .tidied(),
      tool_list(run, part, here)};
  const FixtureId fixture = part.fixture_of(here.clamping);
  card.tools_say_more =
      has_tool_set(part, here) || contains(card.tools.headers, "Sisters") || contains(card.tools.headers, "Resident");
  constexpr std::size_t kMostUsers = 8;
  if (!users.empty()) card.facts.emplace_back("For", listed(users, "and", kMostUsers));
  if (machine != plan[setup].machine) card.facts.emplace_back("In place of", shop.machines[plan[setup].machine].name);
  if (const std::string others = alternates_text(run, part, plan[setup]);
      !others.empty() && machine == plan[setup].machine)
    card.facts.emplace_back("Can also run on", others);
  if (fixture) card.facts.emplace_back("Fixture", shop.fixtures[fixture].name);
  card.facts.emplace_back("Changeover", changeover_text(CompiledSetup(part, shop, here)));
  std::ranges::move(special_facts(run, part, here, setup + 1 == count_of(plan)), std::back_inserter(card.facts));
  if (const std::string total = total_text(part, shop, here); !total.empty()) card.facts.emplace_back("Total", total);
  card.view = view_of(run, part, plan, setup);
  if (const auto cad = run.scenario().cad_records.find(entry.part);
      cad != run.scenario().cad_records.end() && (setup == 0 || (card.view && card.view->earlier_features.empty())))
    card.facts.emplace_back("Stock", fmt::format("{}, {}", cad->second.material, cad->second.stock));
  if (const auto cad = run.scenario().cad_records.find(entry.part);
      cad != run.scenario().cad_records.end() && !cad->second.unmachined.empty())
    card.facts.emplace_back("Left unmachined by all setups", listed(cad->second.unmachined, "and", 4));
  std::ranges::move(instructions(part, here), std::back_inserter(card.facts));
  return card;
}

}  // namespace shoptwin
