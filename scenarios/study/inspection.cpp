#include "scenarios/study/inspection.hpp"

#include <set>

#include "scenarios/study/demand.hpp"

namespace shoptwin {

std::vector<OpenWork> open_work(const Run& run) {
  const Shop& shop = run.shop();
  const Demands demands(run);
  Table<GroupId, OpenWork> work;
  for (const GroupId id : shop.machines.ids()) work.add({id});
  for (const OrderId id : shop.orders.ids()) {
    std::set<GroupId> visited;
    for (const Demand& demand : demands.of(id)) {
      OpenWork& open = work[demand.machine];
      open.orders += visited.insert(demand.machine).second ? 1 : 0;
      open.changeover_s += demand.changeover_s;
      open.work_s += demand.work_s;
    }
  }
  return work;
}

}  // namespace shoptwin
