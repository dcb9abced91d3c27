#include <algorithm>

#include "planner/words.hpp"
#include "reports/pages/page_template.hpp"
#include "reports/pages/pages.hpp"
#include "reports/sheets/sheets.hpp"

namespace shoptwin {
namespace {

Sheet tool_list(const Run& run, const Product& part, const Setup& setup) {
  std::vector<std::pair<ToolId, Duration>> uses;
  for (const Cut& cut : setup.cuts) {
    if (!cut.tool) continue;
    auto use = std::ranges::find(uses, cut.tool, &std::pair<ToolId, Duration>::first);
    if (use == uses.end()) use = uses.insert(use, {cut.tool, kNoTime});
    use->second += part.operations[cut.operation].wear_on(setup.machine);
  }
  Sheet sheet{"", {"Tool", "Cuts each piece", "Life", "Copies in the shop"}, {}};
  for (const auto& [id, time] : uses) {
    const Tool& tool = run.shop().tools[id];
    sheet.rows.push_back({tool.name, Cell::of(Cell::Type::duration, seconds(time)),
                          Cell::of(Cell::Type::duration, tool.life ? seconds(*tool.life) : kNoValue),
                          tool.count ? Cell::count(*tool.count) : Cell("-")});
  }
  return std::move(sheet).tidied();
}

Json setup_sheets(const Run& run) {
  const Shop& shop = run.shop();
  std::map<PartId, std::vector<std::string>> users;
  for (const OrderId id : shop.orders.ids()) {
    if (!run.plans.of_orders.contains(id)) users[shop.orders[id].part].push_back(shop.orders[id].title());
  }
  for (const Arrivals& stream : shop.arrivals) {
    for (const auto& [part, share] : stream.parts) users[part].push_back(stream.pattern.name);
  }
  Json sheets = Json::array();
  for (const PlanEntry& entry : plan_entries(run)) {
    // Next to an order's own plan, a sheet that no order uses could only be picked up by mistake.
    if (!entry.order && !users.contains(entry.part) && run.has_results()) continue;
    const Product& part = shop.parts[entry.part];
    const Sheet operations =
        plan_sheet(run, entry, true)
            .only({"Operation", "Tool", "Direction", "Each piece", "Each load", "Each lot", "Recipe"});
    auto row = operations.rows.begin();
    int number = 0;
    for (const Setup& setup : entry.used->plan) {
      Sheet cuts{"", {"No."}, {}};
      cuts.headers.insert(cuts.headers.end(), operations.headers.begin(), operations.headers.end());
      const FixtureId fixture = part.fixture_of(setup.clamping);
      Duration changeover = run.scenario().equipment.changeover(setup.machine, fixture);
      for (const Cut& cut : setup.cuts) {
        changeover += part.operations[cut.operation].on(setup.machine).setup_time;
        std::vector<Cell>& cells = cuts.rows.emplace_back(*row++);
        cells.insert(cells.begin(), Cell::count(count_of(cuts.rows)));
      }
      const Duration wait = gap_after(part, run.scenario().equipment, setup).wait;
      const std::string alternates = alternates_text(run, part, setup);
      const std::optional<int> tub = &setup != &entry.used->plan.back() ? tub_size(part, setup) : std::nullopt;
      const GroupId inspector = shop.machines[setup.machine].inspector();
      sheets.push_back({{"part", part.name},
                        {"number", ++number},
                        {"of", entry.used->plan.size()},
                        {"for", entry.order ? shop.orders[entry.order].title() : listed(users[entry.part], "and", 20)},
                        {"machine", shop.machines[setup.machine].name},
                        {"clamping", setup.clamping && !part.routed ? part.clampings[setup.clamping].name : "none"},
                        {"fixture", fixture ? shop.fixtures[fixture].name : "none"},
                        {"pieces", load_size(part, run.scenario().equipment, setup.machine, setup.clamping)},
                        {"tub", tub ? Json(*tub) : Json(false)},
                        {"inspector", inspector ? Json(shop.machines[inspector].name) : Json(false)},
                        {"changeover", spoken(changeover)},
                        {"wait", wait > kNoTime ? Json(spoken(wait)) : Json(false)},
                        {"alternates", alternates.empty() ? Json(false) : Json(alternates)},
                        {"cuts", table_values(std::move(cuts).tidied())},
                        {"tools", table_values(tool_list(run, part, setup))}});
    }
  }
  return sheets;
}

Json dispatch_lists(const Run& run) {
  const Shop& shop = run.shop();
  // A lot's stretches on one machine, joined; a supplier has one list for all its lots.
  std::map<std::tuple<unsigned, int, int, int, unsigned, bool>, Stretch> visits;
  std::vector<Stretch> stretches = unfolded(run.results.timeline);
  for (const ChargedLot& charged : run.results.charged_lots) stretches.push_back(charged.stay);
  for (const Stretch& one : stretches) {
    if (one.order < 0 || one.order >= count_of(shop.orders)) continue;
    const int member = shop.machines[GroupId(one.machine)].unlimited ? 0 : one.member;
    Stretch& visit =
        visits.try_emplace({+one.machine, member, one.order, one.number, +one.setup, one.inspects}, one).first->second;
    visit.end = std::max(visit.end, one.end);
    visit.member = member;
  }
  std::map<std::pair<unsigned, int>, std::vector<Stretch>> by_machine;
  for (const auto& [key, visit] : visits) by_machine[{+visit.machine, visit.member}].push_back(visit);
  Json lists = Json::array();
  for (auto& [machine, own] : by_machine) {
    std::ranges::stable_sort(own, {}, &Stretch::start);
    Sheet sheet{
        "", {"No.", "Start", "End", "Order", "Customer", "Lot", "Part", "Setup", "Pieces", "Fixture", "Due"}, {}};
    for (const Stretch& visit : own) {
      const Order& order = shop.orders[OrderId(visit.order)];
      const Plan& plan = run.plans.of(shop, OrderId(visit.order));
      const FixtureId fixture = shop.parts[order.part].fixture_of(plan[visit.setup].clamping);
      // How many pieces are made again is a matter of chance.
      const bool remade = visit.number >= order.lots();
      const Cell pieces =
          visit.inspects ? Cell("first piece")
          : remade
              ? Cell("as scrapped")
              : Cell::count(order.pieces_in(visit.number) - order.done_in(visit.number, static_cast<int>(visit.setup)));
      sheet.rows.push_back({Cell::count(count_of(sheet.rows) + 1), Cell::at(shop.clock, visit.start),
                            Cell::at(shop.clock, visit.end), order.name, order.customer,
                            remade             ? "remade"
                            : order.lots() > 1 ? fmt::format("{} of {}", visit.number + 1, order.lots())
                                               : "",
                            shop.parts[order.part].name, fmt::format("{} of {}", visit.setup + 1, plan.size()), pieces,
                            fixture && !visit.inspects ? shop.fixtures[fixture].name : "",
                            Cell::due(shop.clock, order.due)});
    }
    const MachineGroup& group = shop.machines[GroupId(machine.first)];
    lists.push_back({{"machine", group.count > 1 ? fmt::format("{} {}", group.name, machine.second + 1) : group.name},
                     {"sheet", table_values(std::move(sheet).tidied())}});
  }
  return lists;
}

}  // namespace

std::string release_page(const Study& study) {
  const Run& run = study.runs.front();
  const Verdict verdict = study.verdict.value_or(Verdict());
  const Json orders = run.has_results() ? table_values(orders_sheet(run, run.shop().orders.size())
                                                           .only({"Order", "Customer", "Part", "Quantity", "Due",
                                                                  "Done", "Median", "90% by", "On time"}))
                                        : Json(false);
  return fill_template("release.html", {
                                           {"name", run.scenario().name},
                                           {"ok", verdict.ok()},
                                           {"verdict", verdict_text(verdict, run)},
                                           {"hash", verdict.hash.substr(0, 12)},
                                           {"chance", run.scenario().has_chance},
                                           {"findings", table_values(findings_sheet(verdict.findings))},
                                           {"orders", orders},
                                           {"origin", table_values(origin_sheet(study, run))},
                                           {"sheets", setup_sheets(run)},
                                           {"lists", dispatch_lists(run)},
                                       });
}

}  // namespace shoptwin
