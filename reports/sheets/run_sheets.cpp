
#include "planner/core/sorting.hpp"
#include "planner/core/words.hpp"
#include "reports/sheets/sheets.hpp"
#include "scenarios/experiment/money.hpp"
#include "scenarios/experiment/tool_stock.hpp"

namespace shoptwin {

using Type = Cell::Type;

namespace {

/// Of a machine group or a crew.
template <class Counted>
Cell count_cell(const Shop& shop, const Counted& one) {
  return one.absences.any() ? Cell(count_in_words(one.count, one.absences, shop.clock)) : Cell::count(one.count);
}

Cell tool_loads_cell(const Run& run, GroupId id) {
  return run.shop().machines[id].keeps_tools() ? Cell::of(Type::count, tool_loads(run, id)).brief() : Cell("-");
}

}  // namespace

Sheet figures_sheet(const Run& run) {
  Sheet sheet{"Figures", {"Figure", "Value"}, {}};
  for (const Figure& one : shop_figures()) {
    const Estimate value = estimate(run, one);
    const bool always = one.key == "setups" || one.key == "orders_done" || one.key == "orders_late";
    const bool repeats_makespan = one.key == "window_s" && run.shop().horizon == kNever && run.shop().warmup == kNoTime;
    if (always || (value.mean.value_or(0) != 0 && !repeats_makespan))
      sheet.rows.push_back({std::string(one.label), Cell::of(run, one, value)});
  }
  return sheet;
}

Sheet machines_sheet(const Run& run) {
  const Shop& shop = run.shop();
  Sheet sheet{"Machines",
              {"Machine", "Count", "Utilization", "Setups", "Failures", "Fill", "Ran unmanned", "Setup ratio",
               "Availability", "Effectiveness", "Quality", "OEE", "Station utilization", "Tool loads"},
              {}};
  sheet.plain_headers = {{"Fill", "Furnace fill"}};
  for (const GroupId id : shop.machines.ids()) {
    const MachineGroup& spec = shop.machines[id];
    const auto mean = [&](auto value) {
      return over_replications(
          run, [&](const Outcome& outcome) { return value(outcome.machines[id]); }, Gaps::are_skipped);
    };
    const auto share = [&](auto value) {
      return spec.unlimited ? Cell("-") : Cell::of(Type::share, mean(value)).brief();
    };
    const auto producing = [](const GroupOutcome& g) { return g.busy() - g.in(MachineState::setup); };
    const auto quality = [](const GroupOutcome& g) {
      return g.pieces == 0 ? kNoValue : 1 - static_cast<double>(g.scrapped) / static_cast<double>(g.pieces);
    };
    const Estimate unmanned_s = unmanned_seconds(run, id);
    sheet.rows.push_back({
        spec.name,
        spec.unlimited ? Cell("unlimited") : count_cell(shop, spec),
        Cell::of(Type::share, utilization(run, id)),
        Cell::of(Type::count, mean([](const GroupOutcome& g) { return g.setups; })).brief(),
        spec.failures ? Cell::of(Type::count, mean([](const GroupOutcome& g) { return g.failures; })).brief()
                      : Cell("-"),
        Cell::of(Type::share, fill(run, id)).brief(),
        unmanned_s.mean > 0 ? Cell::of(Type::hours, unmanned_s) : Cell("-"),
        share([](const GroupOutcome& g) { return ratio(g.in(MachineState::setup), g.busy()); }),
        share([&](const GroupOutcome& g) { return ratio(producing(g), g.available()); }),
        share([&](const GroupOutcome& g) { return spec.efficiency * ratio(g.in(MachineState::run), producing(g)); }),
        share(quality),
        share([&](const GroupOutcome& g) {
          return spec.efficiency * ratio(g.in(MachineState::run), g.available()) * (g.pieces == 0 ? 1 : quality(g));
        }),
        Cell::of(Type::share, station_utilization(run, id)).brief(),
        tool_loads_cell(run, id),
    });
  }
  return std::move(sheet).tidied();
}

Sheet states_sheet(const Run& run) {
  Sheet sheet{"Machine states", {"Machine"}, {}};
  sheet.headers.insert(sheet.headers.end(), kStateLabels.begin(), kStateLabels.end());
  for (const GroupId id : run.shop().machines.ids()) {
    std::vector<Cell>& row = sheet.rows.emplace_back(1, run.shop().machines[id].name);
    for (std::size_t state = 0; state < kStateLabels.size(); ++state)
      row.push_back(Cell::of(Type::hours, state_seconds(run, id, state)));
  }
  return sheet;
}

Sheet resources_sheet(const Run& run) {
  const Shop& shop = run.shop();
  Sheet sheet{"Fixtures and crews", {"Fixture or crew", "Kind", "Count", "Utilization"}, {}};
  for (const FixtureId id : shop.fixtures.ids()) {
    sheet.rows.push_back({shop.fixtures[id].name, "fixture", Cell::count(shop.fixtures[id].count),
                          Cell::of(Type::share, utilization(run, id))});
  }
  for (const CrewId id : shop.crews.ids()) {
    sheet.rows.push_back(
        {shop.crews[id].name, "crew", count_cell(shop, shop.crews[id]), Cell::of(Type::share, utilization(run, id))});
  }
  return sheet;
}

Sheet busiest_sheet(const Run& run) {
  const Shop& shop = run.shop();
  Sheet sheet{"Busiest",
              {"Busiest", "Kind", "Count", "Utilization", "Fill", "Ran unmanned", "Station utilization", "Tool loads"},
              resources_sheet(run).rows};
  sheet.plain_headers = {{"Fill", "Furnace fill"}};
  for (std::vector<Cell>& row : sheet.rows) row.resize(sheet.headers.size());
  for (const GroupId id : shop.machines.ids()) {
    if (shop.machines[id].unlimited) continue;
    const Estimate unmanned_s = unmanned_seconds(run, id);
    sheet.rows.push_back({shop.machines[id].name, "machine", count_cell(shop, shop.machines[id]),
                          Cell::of(Type::share, utilization(run, id)), Cell::of(Type::share, fill(run, id)).brief(),
                          unmanned_s.mean > 0 ? Cell::of(Type::hours, unmanned_s) : Cell("-"),
                          Cell::of(Type::share, station_utilization(run, id)).brief(), tool_loads_cell(run, id)});
  }
  sort_stably(sheet.rows, {}, [](const std::vector<Cell>& row) {
    return std::pair(-row[3].value.value_or(0), row[1].text != "machine");
  });
  return std::move(sheet).tidied();
}

Sheet costs_sheet(const Run& run) {
  constexpr std::array<const char*, kCostNames.size()> kLabels{"Machine hours", "Tool wear", "Wages", "Daily costs",
                                                               "Lateness"};
  Sheet sheet{"Costs", {"Kind", "Cost"}, {}};
  for (std::size_t kind = 0; kind < kLabels.size(); ++kind) {
    const Estimate cost = cost_of(run, static_cast<CostKind>(kind));
    if (cost.mean.value_or(0) == 0) continue;
    sheet.rows.push_back({kLabels[kind], Cell::money(run, cost)});
    // Wages are the same in each replication, but their span is itself a mean.
    if (cost.ci95 == 0)
      sheet.rows.back().back().text =
          Amounts(Measure::money, estimate(run, figure("cost")).ci95, run.scenario().currency)
              .text(cost.mean.value_or(0));
  }
  return sheet;
}

Sheet tools_sheet(const Run& run) {
  Sheet sheet{"Tools used up", {"Tool", "Life", "Replaced", "Cost", "Needed", "In stock", "To buy"}, {}};
  sheet.plain_headers = {{"Needed", "Enough in 9 of 10 runs"}};
  for (const ToolId id : run.shop().tools.ids()) {
    const Tool& tool = run.shop().tools[id];
    if (!tool.life) continue;
    const Estimate replaced =
        over_replications(run, [&](const Outcome& outcome) { return outcome.tools_replaced[id]; });
    sheet.rows.push_back({tool.name, Cell::of(Type::duration, seconds(*tool.life)), Cell::of(Type::count, replaced),
                          tool.price > 0 ? Cell::money(run, {replaced.mean.value_or(0) * tool.price,
                                                             replaced.ci95.value_or(0) * tool.price})
                                               .brief()
                                         : Cell("-")});
    std::vector<Cell>& row = sheet.rows.back();
    if (const std::optional<ToolStock> stock = tool_stock(run, id))
      row.insert(row.end(), {has_spread(run) ? Cell::count(stock->needed) : Cell("-"), Cell::count(stock->on_hand),
                             Cell::count(stock->to_buy()).alarm(stock->to_buy() > 0)});
    row.resize(sheet.headers.size(), "-");
  }
  return std::move(sheet).tidied();
}

namespace {

std::vector<Cell> capacity_row(const Run& run, const Capacity& capacity, GroupId id, int period) {
  const Shop& shop = run.shop();
  const Load& load = capacity.loads[id][period];
  return {shop.machines[id].name,
          Cell::on(capacity.date(shop.clock, period)),
          Cell::of(Type::hours, shop.machines[id].unlimited ? kNoValue : load.available_s),
          Cell::of(Type::hours, load.required_s),
          Cell::of(Type::hours, load.used_s),
          Cell::of(Type::share, load.available_s > 0 ? load.required_s / load.available_s : kNoValue)
              .alarm(capacity.overloaded(shop, id, period))};
}

std::vector<std::string> capacity_headers(const Capacity& capacity) {
  constexpr std::array<const char*, 3> kPeriods{"Day", "Week", "Month"};
  return {"Machine", kPeriods[static_cast<std::size_t>(capacity.length)], "Available", "Required", "Used", "Load"};
}

}  // namespace

Sheet capacity_sheet(const Run& run, const Capacity& capacity) {
  Sheet sheet{"Capacity", capacity_headers(capacity), {}};
  for (const GroupId id : run.shop().machines.ids()) {
    for (int period = 0; period < capacity.periods(); ++period)
      sheet.rows.push_back(capacity_row(run, capacity, id, period));
  }
  return sheet;
}

Sheet overloads_sheet(const Run& run, const Capacity& capacity, std::size_t most_named) {
  Sheet sheet{"Overloads", capacity_headers(capacity), {}};
  sheet.headers.emplace_back("Orders behind it");
  sheet.plain_headers = {{"Orders behind it", "Orders that need these hours"}};
  for (const GroupId id : run.shop().machines.ids()) {
    for (int period = 0; period < capacity.periods(); ++period) {
      if (!capacity.overloaded(run.shop(), id, period)) continue;
      std::vector<std::string> orders;
      double unnamed_s = capacity.loads[id][period].required_s;
      if (const auto behind = capacity.behind.find({id, period}); behind != capacity.behind.end()) {
        for (const auto& [order, time] : behind->second) {
          const Order& terms = run.shop().orders[order];
          orders.push_back(fmt::format("{} ({}{:.1f} h)", terms.name,
                                       terms.customer.empty() ? "" : terms.customer + ", ", time / 3600));
          unnamed_s -= time;
        }
      }
      if (unnamed_s > 1) orders.insert(orders.begin(), fmt::format("arrivals ({:.1f} h)", unnamed_s / 3600));
      sheet.rows.push_back(capacity_row(run, capacity, id, period));
      sheet.rows.back().emplace_back(listed(orders, "and", most_named));
    }
  }
  return sheet;
}

}  // namespace shoptwin
