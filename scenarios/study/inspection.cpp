#include "scenarios/study/inspection.hpp"

#include <set>

#include "scenarios/study/demand.hpp"

namespace shoptwin {

std::vector<OpenWork> open_work(const Run& run) {
  const Shop& shop = run.shop();
  Table<MachineId, OpenWork> work;
  for (const MachineId id : shop.machines.ids()) work.add({id});
  for (const OrderId id : shop.orders.ids()) {
    std::set<MachineId> visited;
    for (const Demand& demand :
         demands_of(run.scenario(), shop.orders[id], shop.orders[id].part, run.plans.of(shop, id))) {
      OpenWork& open = work[demand.machine];
      open.orders += visited.insert(demand.machine).second ? 1 : 0;
      open.changeover_s += demand.changeover_s;
      open.work_s += demand.work_s;
    }
  }
  return work;
}

}  // namespace shoptwin
