#include <algorithm>

#include "planner/plan_rules.hpp"
#include "tests/sim/stepper/stepper.hpp"

namespace shoptwin {

bool Stepper::set_up_for(const Unit& unit, const Batch& lot) const {
  Setup there = plan(lot)[lot.setup];
  there.machine = unit.group;
  return unit.set_up == std::pair(terms(lot).part, there);
}

std::set<Stepper::Need> Stepper::needs(const Batch& lot) const {
  const Setup& setup = plan(lot)[lot.setup];
  std::set<Need> all{{shop_.parts[terms(lot).part].fixture_of(setup.clamping), {}}};
  for (const Cut& cut : setup.cuts) all.insert({{}, cut.tool && shop_.tools[cut.tool].count ? cut.tool : ToolId()});
  all.erase(Need());
  return all;
}

bool Stepper::lacks(const Batch& lot, bool fixture) const {
  return std::ranges::any_of(needs(lot), [&](const Need& need) {
    return static_cast<bool>(need.first) == fixture &&
           std::ranges::none_of(copies_, [&](const Piece& c) { return c.need == need && !c.held; });
  });
}

int Stepper::priority(OrderId order) const {
  int highest = shop_.orders[order].priority;
  for (const OrderId other : shop_.orders.ids()) {
    if (contains(shop_.orders[other].after, order)) highest = std::max(highest, priority(other));
  }
  return highest;
}

Instant Stepper::due(OrderId order) const {
  Instant earliest = shop_.orders[order].due;
  for (const OrderId other : shop_.orders.ids()) {
    if (contains(shop_.orders[other].after, order)) earliest = std::min(earliest, due(other));
  }
  return earliest;
}

int Stepper::preference(const Batch& lot) const {
  const std::vector<Turn>& turns = run_.scenario().dispatching.preference;
  int lots_before = lot.remade ? terms(lot).lots() - 1 : lot.number;
  for (int place = 0; place < count_of(turns); ++place) {
    if (turns[place] == Turn{lot.order, lot.setup} && lots_before-- == 0) return place;
  }
  return count_of(turns);
}

std::optional<std::pair<const Stepper::Batch*, int>> Stepper::next_in_sequence(GroupId group) const {
  const auto& sequences = run_.scenario().dispatching.sequence;
  if (sequences.empty()) return std::nullopt;
  std::map<Turn, int> listed;
  for (const Turn& turn : sequences[group]) {
    const int number = listed[turn]++;
    const Batch& lot =
        *std::ranges::find_if(lots_, [&](const Batch& one) { return one.order == turn.order && one.number == number; });
    if (lot.setup < turn.setup || (lot.setup == turn.setup && !begun(lot))) return std::pair(&lot, turn.setup);
  }
  return std::nullopt;
}

/// Its planned group first, and then its alternates in file order.
std::vector<GroupId> Stepper::groups_with_room(const Batch& lot) const {
  const auto has_room = [&](GroupId group) {
    if (const auto next = next_in_sequence(group);
        next && (group != planned(lot) || *next != std::pair(&lot, lot.setup)))
      return false;
    if (shop_.machines[group].unlimited) return open(shop_.machines[group].calendar, now_) && !serviced(group, 0);
    return std::ranges::any_of(units_, [&](const Unit& unit) { return unit.group == group && is_free(unit); });
  };
  std::vector<GroupId> groups;
  if (has_room(planned(lot))) groups.push_back(planned(lot));
  const auto& sequences = run_.scenario().dispatching.sequence;
  const bool pinned = plan(lot)[lot.setup].fixed ||
                      (!sequences.empty() && contains(sequences[planned(lot)], Turn{lot.order, lot.setup}));
  if (!shop_.alternates_free || pinned || now_ < lot.queued + shop_.alternate_after) return groups;
  for (const GroupId group : shop_.machines.ids()) {
    if (group == planned(lot) || !has_room(group) ||
        !part(lot).operations[plan(lot)[lot.setup].cuts[0].operation].option_on(group))
      continue;
    Plan other = plan(lot);
    other[lot.setup].machine = group;
    if (check_plan(part(lot), run_.scenario().equipment, other).empty()) groups.push_back(group);
  }
  return groups;
}

double Stepper::rule_key(const Batch& lot) const {
  const auto work = [&](int from, int to) {
    double total = 0;
    for (int s = from; s < to; ++s) {
      const MachineGroup& group = shop_.machines[plan(lot)[s].machine];
      for (const Cut& cut : plan(lot)[s].cuts) {
        const Times& times = part(lot).times(cut.operation, plan(lot)[s].machine);
        const Duration piece = times.time.mean() + part(lot).work[cut.operation].rework_time.mean();
        total += minutes(times.lot_time.mean() + to_do(lot, s) * piece) / group.efficiency +
                 times.lead_days * minutes(working_day(group.calendar));
      }
    }
    return total;
  };
  const double left = work(lot.setup, count_of(plan(lot)));
  const std::vector<GroupId> groups = groups_with_room(lot);
  const bool ready = std::ranges::any_of(
      units_, [&](const Unit& unit) { return is_free(unit) && contains(groups, unit.group) && set_up_for(unit, lot); });
  const double ratio = due(lot.order) == kNever ? 1e18 : minutes(due(lot.order) - now_) / std::max(left, 1.0);
  const std::array keys{0.0, work(lot.setup, lot.setup + 1), minutes(due(lot.order)), ratio, -left, ready ? 0.0 : 1.0};
  return keys[static_cast<int>(run_.scenario().dispatching.rule)];
}

Stepper::Unit* Stepper::best_unit(const Batch& lot, GroupId group) {
  const auto rank = [&](const Unit& one) {
    return std::tuple(one.lot != nullptr, !is_free(one), !set_up_for(one, lot), one.freed);
  };
  Unit* best = nullptr;
  for (Unit& one : units_) {
    if (!spec(one).unlimited && one.group == group && (best == nullptr || rank(one) < rank(*best))) best = &one;
  }
  return best;
}

bool Stepper::start_best_lot() {
  Batch* best = nullptr;
  const auto rank = [&](const Batch& lot) {
    return std::tuple(-priority(lot.order), preference(lot), rule_key(lot), lot.queued, terms(lot).release, lot.order,
                      lot.number);
  };
  for (Batch& lot : lots_) {
    if (!waiting(lot) || groups_with_room(lot).empty() || lacks(lot, true) || lacks(lot, false)) continue;
    if (best == nullptr || rank(lot) < rank(*best)) best = &lot;
  }
  if (best == nullptr) return false;
  const auto time_on = [&](GroupId group) {
    const Unit* unit = best_unit(*best, group);
    Unit trial = unit != nullptr ? *unit : Unit{group, 0};
    Batch copy = *best;
    trial.lot = &copy;
    list_chores(trial, false, true);
    Duration total{};
    for (const Chore& chore : trial.chores) total += chore.left;
    return total;
  };
  const std::vector<GroupId> groups = groups_with_room(*best);
  start(*best, groups[0] == planned(*best) ? groups[0] : std::ranges::min(groups, {}, time_on), false);
  return true;
}

void Stepper::start(Batch& lot, GroupId group, bool resumes) {
  Unit* unit = best_unit(lot, group);
  if (unit == nullptr) unit = &units_.emplace_back(Unit{group, count_of(units_)});
  for (Piece& copy : copies_) {
    if (copy.on == unit && !needs(lot).contains(copy.need)) copy.on = nullptr;
  }
  for (const Need& need : needs(lot)) {
    Piece& copy = *std::ranges::min_element(copies_, {}, [&](const Piece& c) {
      return std::tuple(c.need != need || c.held, c.on != unit, c.on != nullptr, c.on != nullptr ? c.freed : kNoTime);
    });
    if (copy.on != nullptr && copy.on != unit) copy.on->set_up.reset();
    copy.on = unit;
    copy.held = true;
  }
  lot.on_machine = true;
  lot.on = group;
  unit->lot = &lot;
  unit->next_since = now_;
  if (!resumes && !set_up_for(*unit, lot) && now_ >= shop_.warmup) ++result.machines[group].setups;
  list_chores(*unit, resumes, false);
  end_tasks(*unit);
}

}  // namespace shoptwin
