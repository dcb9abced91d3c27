#include "reports/sheets/one_order.hpp"

#include <algorithm>

#include "planner/core/words.hpp"
#include "reports/explain/step_words.hpp"
#include "scenarios/experiment/lateness.hpp"

namespace shoptwin {
namespace {

/// Of all an order's lots in one setup.
struct SetupVisit {
  Instant start = kNever;
  Instant end{};
  std::vector<std::string> machines{};
};

std::vector<SetupVisit> visits_of(const Run& run, OrderId id) {
  std::vector<SetupVisit> visits(run.plans.of(run.shop(), id).size());
  const auto note = [&](const Stretch& stretch) {
    if (stretch.order != static_cast<int>(id.index()) || stretch.inspects) return;
    SetupVisit& visit = visits.at(stretch.setup);
    visit.start = std::min(visit.start, stretch.start);
    visit.end = std::max(visit.end, stretch.end + (stretch.times - 1) * stretch.every);
    const MachineGroup& group = run.shop().machines[GroupId(stretch.machine)];
    const std::string name = group.count > 1 ? fmt::format("{} {}", group.name, stretch.member + 1) : group.name;
    if (!contains(visit.machines, name)) visit.machines.push_back(name);
  };
  for (const Stretch& stretch : run.results.timeline) note(stretch);
  for (const Stretch& stretch : run.results.station_timeline) note(stretch);
  // In a furnace, the timeline has only the lot that leads.
  for (const ChargedLot& lot : run.results.charged_lots) note(lot.occupancy);
  return visits;
}

}  // namespace

OrderId order_named(const Run& run, const std::string& name) {
  std::vector<std::string_view> names;
  for (const Order& order : run.shop().orders) names.push_back(order.name);
  const auto found = std::ranges::find(names, name);
  if (found != names.end()) return OrderId(found - names.begin());
  throw InputError(fmt::format("run {} has no order {}; {}", run.id, in_quotes(name),
                               near_miss(name, names).value_or("check its name")));
}

Sheet way_sheet(const Run& run, OrderId id) {
  const Shop& shop = run.shop();
  const Order& order = shop.orders[id];
  const Product& part = shop.parts[order.part];
  const Plan& plan = run.plans.of(shop, id);
  const std::vector<SetupVisit> visits = visits_of(run, id);
  Sheet sheet{"Way", {"Step", "Description", "Machine", "From", "To", "Wait before it", "Note"}, {}};
  Instant ready = std::max(order.release, kNoTime);
  for (int setup = 0; setup < count_of(plan); ++setup) {
    const SetupVisit& visit = visits[setup];
    const bool is_seen = visit.start != kNever;
    const bool is_away = order.is_away() && setup == order.at_setup;
    constexpr std::size_t kMostMachines = 3;
    const std::string note = is_away                               ? "away at the start"
                             : order.done(setup) == order.pieces() ? "done"
                             : order.done(setup) > 0 ? fmt::format("{} done", counted(order.done(setup), "piece"))
                             : is_seen               ? ""
                                                     : "not in the schedule";
    // The dates beside it show no seconds.
    const Duration wait =
        is_seen ? std::chrono::round<std::chrono::minutes>(visit.start - ready) : std::chrono::minutes(0);
    const Instant end = is_seen ? visit.end : std::max(order.back, kNoTime);
    sheet.rows.push_back(
        {Cell::count(step_number_of(part, plan, setup)), description_of(part, plan[setup]),
         is_seen ? listed(visit.machines, "and", kMostMachines) : shop.machines[plan[setup].machine].name,
         is_seen ? Cell::at(shop.clock, visit.start) : Cell(), is_seen || is_away ? Cell::at(shop.clock, end) : Cell(),
         wait > kNoTime ? Cell::of(Cell::Type::duration, seconds(wait)) : Cell(), note});
    if (is_seen || is_away) ready = end;
  }
  return std::move(sheet).tidied();
}

Sheet time_of_order_sheet(const Run& run, OrderId id) {
  Sheet sheet{"Order time", {"Spent on", has_spread(run) ? "Mean time" : "Time"}, {}};
  for (const TimeSpent& spent : mean_account(run, id))
    sheet.rows.push_back({cause_text(run.shop(), spent), Cell::of(Cell::Type::duration, seconds(spent.time))});
  return sheet;
}

}  // namespace shoptwin
