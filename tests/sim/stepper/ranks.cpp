// The order in which waiting lots rank.
#include <algorithm>

#include "planner/model/mean_times.hpp"
#include "planner/model/plan_rules.hpp"
#include "tests/sim/stepper/stepper.hpp"

namespace shoptwin {

int Stepper::priority(OrderId order) const {
  int highest = shop_.orders[order].priority;
  for (const OrderId other : shop_.orders.ids()) {
    if (contains(shop_.orders[other].after, order)) highest = std::max(highest, priority(other));
  }
  return highest;
}

Instant Stepper::due(OrderId order) const {
  Instant earliest = own_date(order);
  for (const OrderId other : shop_.orders.ids()) {
    if (contains(shop_.orders[other].after, order)) earliest = std::min(earliest, due(other));
  }
  return earliest;
}

int Stepper::preference(const Batch& lot) const {
  if (lot.resumed) return -1;
  const std::vector<OrderSetup>& turns = run_.scenario().dispatching.preference;
  int lots_before = lot.remade ? terms(lot).lots() - 1 : lot.number;
  for (int place = 0; place < count_of(turns); ++place) {
    if (turns[place] == OrderSetup{lot.order, lot.setup} && lots_before-- == 0) return place;
  }
  return count_of(turns);
}

double Stepper::rule_key(const Batch& lot, bool set_up) const {
  const DispatchRule rule = run_.scenario().dispatching.rule;
  const int pieces = lot.ranked_pieces.value_or(lot.pieces);
  if (rule == DispatchRule::operation_due) return setup_due(lot.order, lot.setup, pieces);
  if (rule == DispatchRule::least_changeover) return 0;
  if (rule == DispatchRule::atc) return urgency(lot, set_up);
  const auto work = [&](int from, int to) {
    double total = 0;
    for (int s = from; s < to; ++s)
      total += changeover_and_work(lot.order, s, to_do(lot, s) + pieces - lot.pieces).second;
    return total;
  };
  const double left = work(lot.setup, count_of(plan(lot)));
  const double ratio = due(lot.order) == kNever ? 1e18 : minutes(due(lot.order) - now_) / std::max(left, 1.0);
  const std::array keys{0.0, work(lot.setup, lot.setup + 1), minutes(due(lot.order)), ratio, -left, set_up ? 0.0 : 1.0};
  return keys[static_cast<int>(rule)];
}

Stepper::LotRank Stepper::rank(const Batch& lot, bool set_up) const {
  return {-priority(lot.order),
          preference(lot),
          rule_key(lot, set_up),
          lot.queued,
          terms(lot).release,
          lot.order,
          lot.number};
}

Stepper::LotRank Stepper::rank_on(const Batch& lot, const std::vector<std::pair<GroupId, const Unit*>>& places) const {
  bool set_up = false;
  Duration least = kNever;
  for (const auto& [group, unit] : places) {
    set_up = set_up || (unit != nullptr && set_up_for(*unit, lot));
    if (places[0].first != planned(lot) || group == planned(lot))
      least = std::min(least, changeover_on(lot, group, unit));
  }
  LotRank own = rank(lot, set_up);
  if (run_.scenario().dispatching.rule == DispatchRule::least_changeover) std::get<2>(own) = minutes(least);
  return own;
}

Duration Stepper::changeover_on(const Batch& lot, GroupId group, const Unit* unit) const {
  const MachineGroup& machines = shop_.machines[group];
  Duration length = mean_tool_loading(lot, group, unit);
  if (unit == nullptr || !set_up_for(*unit, lot)) {
    FamilyId before = unit != nullptr ? unit->family : FamilyId();
    bool has_fixture = has_fixture_of(unit, lot);
    if (machines.pool > 0) {
      const auto [tray, side] = place_in_pool(*unit, lot);
      before = unit->trays[tray].sides[side].family;
      has_fixture = carries_fixture(unit->trays[tray], lot);
    }
    length += changeover(lot, group, before, has_fixture) + machines.prove_out_time.mean();
  }
  return std::lround(minutes(length) / machines.efficiency) * kMinute;
}

}  // namespace shoptwin
