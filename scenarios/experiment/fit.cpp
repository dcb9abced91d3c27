#include "planner/core/words.hpp"
#include "scenarios/experiment/planning.hpp"

namespace shoptwin {
namespace {

/// `machine` is none for the preference, which spans them all.
void check_turns(const Run& run, const std::vector<OrderSetup>& turns, GroupId machine, const Node& list,
                 Problems& problems) {
  const Shop& shop = run.shop();
  std::map<OrderSetup, int> listed_so_far;
  for (std::size_t i = 0; i < turns.size(); ++i) {
    const Order& order = shop.orders[turns[i].order];
    const Plan& plan = run.plans.of(shop, turns[i].order);
    const Origin origin = list.items()[i].origin;
    const int number = turns[i].setup + 1;
    if (number > count_of(plan)) {
      problems.error(origin, "{} has {}, so there is no {}/{}; `shoptwin plan` shows them", order.name,
                     counted(count_of(plan), "setup"), order.name, number);
    } else if (machine && plan[number - 1].machine != machine) {
      problems.error(origin, "{}/{} is planned on {}, not on {}; list it there, or fix the plan under `plans`",
                     order.name, number, shop.machines[plan[number - 1].machine].name, shop.machines[machine].name);
    } else if (++listed_so_far[turns[i]] > order.lots()) {
      problems.error(origin, "{}/{} is listed more often than the order has lots ({}); remove it here", order.name,
                     number, order.lots());
    }
  }
}

}  // namespace

void check_fit(const Run& run, Problems& problems) {
  for (const OrderId id : run.shop().orders.ids()) {
    const Order& order = run.shop().orders[id];
    if (order.not_before.empty()) continue;
    if (const int setups = count_of(run.plans.of(run.shop(), id)); order.not_before.rbegin()->first >= setups)
      problems.warning(run.scenario().order_origins[id], "{} has {}, so `not_before` has no effect on setup {}",
                       order.name, counted(setups, "setup"), order.not_before.rbegin()->first + 1);
  }
  const Dispatching& dispatching = run.scenario().dispatching;
  // Advised lists were checked when they were read; a sequence beside an advised preference is the user's.
  const bool advised = run.scenario().lists_are_advised;
  const Node* simulation = run.scenario().document.root().find("simulation");
  for (const GroupId machine : dispatching.sequence.ids()) {
    if (dispatching.sequence[machine].empty() || simulation == nullptr || simulation->find("sequence") == nullptr)
      continue;
    check_turns(run, dispatching.sequence[machine], machine,
                *simulation->find("sequence")->find(run.shop().machines[machine].name), problems);
  }
  if (!dispatching.preference.empty() && !advised)
    check_turns(run, dispatching.preference, {}, *simulation->find("preference"), problems);
}

}  // namespace shoptwin
