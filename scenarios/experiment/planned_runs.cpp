#include "scenarios/experiment/planned_runs.hpp"

#include <algorithm>

namespace shoptwin {

std::map<ToolId, double> PlannedRun::wear_s() const {
  std::map<ToolId, double> wear = work().wear_s();
  std::erase_if(
      wear, [&](const auto& entry) { return sheet->equipment().tools[entry.first].replace_time.mean() == kNoTime; });
  return wear;
}

Table<GroupId, PlannedRuns> planned_runs(const Shop& shop, const Schedule& schedule, Instant until) {
  // An alternate's runs count only on a group that has none of its own.
  constexpr double kWeightOfAlternate = 1e-6;
  std::map<std::pair<const SetupSheet*, int>, std::size_t> places;
  Table<GroupId, PlannedRuns> runs(shop.machines.size());
  const auto add = [&](const SetupSheet& sheet, int pieces, double count) {
    PlannedRuns& own = runs[sheet.machine];
    const auto [place, is_new] = places.try_emplace({&sheet, pieces}, own.size());
    if (is_new)
      own.push_back({&sheet, mean_lot_time(sheet, pieces, Entry::changing_over), pieces, sheet.loads_for(pieces), 0});
    own[place->second].count += count;
  };
  const auto add_order = [&](const Order& order, const Route& route, double times) {
    for (int setup = order.at_setup; setup < count_of(route.sheets); ++setup) {
      add(route.sheets[setup], order.pieces_in(0), times * order.lots());
      for (const SetupSheet* alternate : route.sheets[setup].alternates)
        add(*alternate, order.pieces_in(0), kWeightOfAlternate * times * order.lots());
    }
  };
  for (const OrderId id : shop.orders.ids()) {
    if (shop.orders[id].earliest_start() < until) add_order(shop.orders[id], *schedule.routes[id], 1);
  }
  for (const Arrivals& stream : shop.arrivals) {
    for (const auto& [part, share] : stream.parts)
      add_order(stream.pattern, *schedule.arrival_routes[part], share * shop.expected_orders(stream));
  }
  return runs;
}

}  // namespace shoptwin
