#include "sim/model/in_progress.hpp"

#include <algorithm>

namespace shoptwin {

std::vector<OrderSetup> lots_on_machines(const RouteBook& book, const Schedule& schedule) {
  const Shop& shop = book.shop();
  std::map<GroupId, int> machines_taken;
  std::map<int, int> copies_taken;
  const auto has_copy = [&](int pool) { return copies_taken[pool] < book.copies_in(pool); };
  std::vector<OrderSetup> placed;
  for (const OrderId id : schedule.orders()) {
    const Order& order = shop.orders[id];
    if (!order.after.empty()) continue;
    // An order's first lots are the furthest along.
    for (int setup = order.setups_begun() - 1; setup >= order.at_setup; --setup) {
      if (!order.is_amid(setup)) continue;
      const Kit& kit = book.kits()[schedule.route_of(id)->sheets[setup].kit];
      const MachineGroup& group = shop.machines[kit.machine];
      const bool has_machine =
          group.unlimited || machines_taken[kit.machine] < group.count_at(kNoTime) * std::max(1, group.pool);
      if (!has_machine || !std::ranges::all_of(kit.pools, has_copy)) continue;
      ++machines_taken[kit.machine];
      for (const int pool : kit.pools) ++copies_taken[pool];
      placed.push_back({id, setup});
    }
  }
  std::ranges::sort(placed);
  return placed;
}

}  // namespace shoptwin
