#include "reports/sheets/pack.hpp"

#include <algorithm>

#include "planner/core/words.hpp"
#include "reports/explain/finding_words.hpp"
#include "reports/explain/step_words.hpp"
#include "scenarios/document/text_file.hpp"

namespace shoptwin {
namespace {

std::string where_now(const Run& run, const Dispatched& turn, GroupId here) {
  const Shop& shop = run.shop();
  const Order& order = shop.orders[turn.order];
  if (turn.lot >= order.lots()) return "to be made again";
  if (order.material_date > std::max(order.release, kNoTime))
    return "material comes " + without_year(Cell::at(shop.clock, order.material_date)).text;
  if (order.release > kNoTime) return "released " + without_year(Cell::at(shop.clock, order.release)).text;
  if (!order.after.empty())
    return "waits for " + shop.orders[order.after.front()].name + (order.after.size() > 1 ? " and more" : "");
  if (order.is_away() && turn.now_at_setup == order.at_setup)
    return fmt::format("{} until {}", shop.machines[turn.now_at].name,
                       without_year(Cell::due(shop.clock, std::max(order.back, kNoTime)).brief()).text);
  if (const Instant held = order.held_until(turn.now_at_setup);
      held > kNoTime && order.done_in(turn.lot, turn.now_at_setup) == 0)
    return "held until " + without_year(Cell::at(shop.clock, held)).text;
  if (turn.now_at_setup == turn.setup && turn.now_at == here) return "here";
  return fmt::format("{} ({})", shop.machines[turn.now_at].name,
                     step_number_of(shop.parts[order.part], run.plans.of(shop, turn.order), turn.now_at_setup));
}

std::vector<Cell> dispatch_row(const Run& run, const Dispatched& turn, GroupId here) {
  const Shop& shop = run.shop();
  const Order& order = shop.orders[turn.order];
  const Product& part = shop.parts[order.part];
  const Plan& plan = run.plans.of(shop, turn.order);
  const FixtureId fixture = turn.inspects ? FixtureId() : part.fixture_of(plan[turn.setup].clamping);
  const auto time = [](Duration length) { return Cell::of(Cell::Type::hours, seconds(length)); };
  const bool is_pool = shop.machines[here].pool > 0;
  const int pieces_per_load = part.pieces_per_load(plan[turn.setup].clamping);
  const char* mark = turn.is_late                                                    ? "LATE"
                     : falls_short(run, order_figures(run, turn.order).on_time.mean) ? "at risk"
                                                                                     : "";
  return {without_year(Cell::at(shop.clock, turn.start)),
          shop.machines[here].count > 1 ? Cell::count(turn.member + 1) : Cell(),
          order.name,
          lot_text(order, turn.lot),
          order.is_forecast ? "(forecast)" : order.customer,
          part.name,
          Cell::count(step_number_of(part, plan, turn.setup)),
          (turn.inspects ? "first piece: " : "") + description_of(part, plan[turn.setup]),
          fixture ? shop.fixtures[fixture].name : "",
          Cell::count(turn.pieces),
          is_pool ? Cell::count((turn.pieces - 1) / pieces_per_load + 1) : Cell(),
          time(turn.changeover),
          is_pool ? time(turn.loading) : Cell(),
          time(turn.running),
          without_year(Cell::due(shop.clock, order.due).brief()),
          Cell(mark).alarm(true),
          where_now(run, turn, here),
          turn.next ? shop.machines[turn.next].name : "done"};
}

Sheet list_sheet(const Run& run, const DispatchList& list) {
  Sheet sheet{run.shop().machines[list.machine].name,
              {"Start", "Machine", "Order", "Lot", "Customer", "Part", "Step", "Description", "Fixture", "Pieces",
               "Loads", "Setup", "Loading", "Run", "Due", "Late", "Now at", "Next"},
              {}};
  sheet.plain_headers = {{"Now at", "Now at (step)"}};
  for (const Dispatched& turn : list.turns) sheet.rows.push_back(dispatch_row(run, turn, list.machine));
  return std::move(sheet).tidied();
}

PlanEntry entry_of(const Run& run, OrderId order) {
  const PartId part = run.shop().orders[order].part;
  const auto own = run.plans.of_orders.find(order);
  return own != run.plans.of_orders.end() ? PlanEntry{part, order, &own->second}
                                          : PlanEntry{part, {}, &run.plans.of_parts.at(part)};
}

/// For the setups on the list, in its order, and then for those of the parts that keep arriving. Without a list, for
/// every setup that is planned here.
std::vector<SetupCard> cards_at(const Run& run, GroupId machine, const DispatchList* list) {
  struct Use {
    PlanEntry entry;
    int setup;
    std::vector<std::string> users;
  };
  std::vector<Use> uses;
  std::map<std::pair<const UsedPlan*, int>, std::size_t> places;
  const auto add = [&](const PlanEntry& entry, int setup, const std::string& user) {
    if (list != nullptr && !is_worth_a_card(run, entry, setup)) return;
    const auto [place, is_new] = places.try_emplace({entry.used, setup}, uses.size());
    if (is_new) uses.push_back({entry, setup, {}});
    if (!user.empty() && !contains(uses[place->second].users, user)) uses[place->second].users.push_back(user);
  };
  const auto add_plan = [&](const PlanEntry& entry, const std::string& user) {
    for (int setup = 0; setup < count_of(entry.used->plan); ++setup) {
      if (entry.used->plan[setup].machine == machine) add(entry, setup, user);
    }
  };
  if (list == nullptr) {
    for (const PlanEntry& entry : plan_entries(run))
      add_plan(entry, entry.order ? run.shop().orders[entry.order].title() : "");
  } else {
    for (const Dispatched& turn : list->turns) {
      if (!turn.inspects) add(entry_of(run, turn.order), turn.setup, run.shop().orders[turn.order].title());
    }
    for (const Arrivals& stream : run.shop().arrivals) {
      for (const auto& [part, share] : stream.parts)
        add_plan({part, {}, &run.plans.of_parts.at(part)}, stream.pattern.name);
    }
  }
  std::vector<SetupCard> cards;
  cards.reserve(uses.size());
  for (const Use& use : uses) cards.push_back(setup_card(run, use.entry, use.setup, machine, use.users));
  return cards;
}

}  // namespace

Cell without_year(Cell cell) {
  constexpr std::size_t kWeekday = std::string_view("Mon ").size();
  if (cell.value) cell.text.erase(kWeekday, std::string_view("2027-").size());
  return cell;
}

std::string lot_text(const Order& order, int lot) {
  return order.lots() > 1 && lot < order.lots() ? fmt::format("{} of {}", lot + 1, order.lots()) : "";
}

Pack pack_of(const Study& study, const PackRequest& request) {
  const Run& run = study.runs.front();
  const Verdict verdict = study.verdict.value_or(Verdict());
  Pack pack{run.scenario().name, verdict.ok(), verdict_text(verdict, run), verdict.short_hash(), {}, {}};
  for (const std::string& note : request.notes) pack.notes += (pack.notes.empty() ? "" : " ") + without_controls(note);
  const std::vector<DispatchList> lists =
      run.has_results() ? dispatch_lists(run, request.days) : std::vector<DispatchList>();
  for (const GroupId id : run.shop().machines.ids()) {
    if (!request.machines.empty() && !contains(request.machines, id)) continue;
    const DispatchList* list = lists.empty() ? nullptr : &lists[id.index()];
    pack.centres.push_back(
        {run.shop().machines[id].name, list != nullptr ? std::optional(list_sheet(run, *list)) : std::nullopt,
         list != nullptr ? run.shop().clock.deadline_text(list->until) : "", cards_at(run, id, list)});
    if (list == nullptr) continue;
    PackCentre& centre = pack.centres.back();
    centre.station = station_sheet(run, *list);
    centre.tool_moves = tool_moves_sheet(run, *list);
    if (!list->tool_moves.empty()) centre.magazine_note = magazine_note(run, *list);
  }
  if (!request.machines.empty() && !lists.empty()) return pack;
  for (auto& [code, sheet] : findings_by_kind(verdict, run)) pack.findings.push_back(std::move(sheet));
  pack.findings.push_back(origin_sheet(study, run));
  return pack;
}

}  // namespace shoptwin
