#include "scenarios/optimize/surrogate/surrogate.hpp"

#include <algorithm>
#include <set>

#include "planner/model/mean_times.hpp"
#include "scenarios/optimize/tuning.hpp"
#include "sim/model/in_progress.hpp"

namespace shoptwin {

Surrogate::Surrogate(const Problem& of, RouteBook& routes, const ShopHours& open, Corrections measured,
                     const Table<OrderId, std::vector<Plan>>& plans)
    : problem(of), hours(open), corrections(std::move(measured)), plan_options(plans.size()) {
  const Shop& shop = problem.shop;
  lay_out_machines();
  Schedule present;
  for (const OrderId id : shop.orders.ids())
    present.routes.push_back(routes.route(shop.orders[id].part, plans[id].front()));
  const std::vector<OrderSetup> resumed = lots_on_machines(routes, present);
  for (const OrderId id : shop.orders.ids()) {
    for (const Plan& plan : plans[id])
      plan_options[id].push_back(plan_option_of(id, *routes.route(shop.orders[id].part, plan), resumed));
  }
  has_sequence_dependent_changeovers =
      std::ranges::any_of(assignments, [](const Assignment& one) { return one.sheet->depends_on_setup_before(); });
  rank_steps();
  keep_scarce_pools(routes);
}

Surrogate::Assignment Surrogate::assignment_of(const SetupSheet& sheet, int pieces, bool is_resumed) {
  const MeanLotTime mean = mean_lot_time(sheet, pieces, is_resumed ? Entry::resuming : Entry::changing_over);
  const Correction& correction = corrections[sheet.machine.index()];
  const double changeover_s = mean.changeover_s + mean.inspection_s;
  const double stretch = std::max(0.0, 1 + correction.share);
  const auto capped = [](double time_s) { return from_seconds(std::min(time_s, seconds(kLongestRun))); };
  Assignment assignment{sheet.machine,
                        sheet.kind,
                        &sheet,
                        {},
                        is_resumed ? kNoTime : capped(stretch * changeover_s + correction.each_changeover_s),
                        capped(stretch * mean.work_s),
                        correction.leftovers.empty() ? 0 : 1000 * std::sqrt(changeover_s + mean.work_s)};
  assignment.with_tools_in = assignment.changeover;
  assignment.has_extras = !sheet.group->changeovers.empty() || std::ranges::any_of(sheet.claims, [](const Claim& one) {
    return one.installing.has_value();
  });
  assignment.preparation = capped(mean.preparation_s);
  const bool is_pool = sheet.group->pool > 0;
  if (is_pool) {
    const int loads = sheet.loads_for(pieces);
    const Duration cycle = assignment.work / loads;
    const Duration loading = capped(mean.station_loading_s);
    assignment.with_tools_in = capped(mean.station_changeover_s);
    assignment.station = &stations_.emplace_back(
        AtStation{loading / loads, loading, cycle,
                  capped((sheet.group->pool - 1) * std::min(loads, sheet.faces) * seconds(cycle))});
  }
  if (groups[sheet.machine].magazine != nullptr) {
    // A pool's correction is for its spindle.
    const double tools_stretch = is_pool ? 1 : stretch;
    const Duration all_loads = sheet.mean_extra_time_after(nullptr) - extra_time_with_tools_in(sheet, nullptr);
    assignment.tools = tools_for(sheet, tools_stretch);
    assignment.with_tools_in = std::max(kNoTime, assignment.with_tools_in - capped(tools_stretch * seconds(all_loads)));
  }
  return assignment;
}

const Surrogate::Tools* Surrogate::tools_for(const SetupSheet& sheet, double stretch) {
  const auto [entry, is_new] = tools_.try_emplace(&sheet);
  if (!is_new) return &entry->second;
  const QuickMagazine* magazine = groups[sheet.machine].magazine;
  const double each_load_s = stretch * seconds(mean_tool_load(*sheet.group));
  entry->second = {magazine, magazine->needs_of(sheet), from_seconds(each_load_s),
                   from_seconds(corrections[sheet.machine.index()].loaded_share * each_load_s)};
  return &entry->second;
}

Surrogate::PlanOption Surrogate::plan_option_of(OrderId id, const Route& route,
                                                const std::vector<OrderSetup>& resumed) {
  const Order& order = problem.shop.orders[id];
  PlanOption plan_option{&route, std::exchange(choices, choices + count_of(route.sheets)), {}};
  for (int number = 0; number < order.lots(); ++number) {
    Lot& lot = plan_option.lots.emplace_back(Lot{std::max(order.release, kNoTime), count_of(steps), 0});
    for (int setup = order.at_setup; setup < plan_option.setups(); ++setup) {
      const SetupSheet& sheet = route.sheets[setup];
      const int pieces = order.pieces_in(number) - order.done_in(number, setup);
      if (pieces == 0) continue;
      if (order.is_away() && setup == order.at_setup) {
        lot.ready = std::max(lot.ready, order.back) + route.lag_after(setup);
        continue;
      }
      Step step{id, number, setup, plan_option.first_choice + setup, count_of(assignments)};
      step.is_resumed = lot.steps++ == 0 && pieces < order.pieces_in(number) &&
                        std::ranges::binary_search(resumed, OrderSetup{id, setup});
      if (lot.steps == 1 && !step.is_resumed &&
          !(order.is_away() && order.done_in(number, order.at_setup) < order.pieces_in(number)))
        lot.ready += order.wait_left.mean();
      step.may_move = !step.is_resumed && problem.may_move(id, setup);
      step.may_stray = !step.is_resumed && problem.shop.alternates_free && problem.shop.alternate_after == kNoTime;
      step.lag = {sheet.lag.wait - route.overlap_after(setup, pieces), sheet.lag.move};
      const auto add = [&](const SetupSheet* on) {
        assignments.push_back(assignment_of(*on, pieces, step.is_resumed));
      };
      add(&sheet);
      if (step.may_move || step.may_stray) std::ranges::for_each(sheet.alternates, add);
      step.assignments = count_of(assignments) - step.first_assignment;
      steps.push_back(step);
    }
    lot.ready = std::max(lot.ready, order.material_date);
    if (lot.steps > 0) steps.back().is_last = true;
  }
  return plan_option;
}

// A lot that a given sequence or preference lists goes ahead, in that list's order.
void Surrogate::rank_steps() {
  constexpr int kUnlisted = 1 << 30;
  std::map<OrderSetup, int> listed;
  for (const std::vector<OrderSetup>& turns : problem.by_rule.sequence) {
    for (int place = 0; place < count_of(turns); ++place) listed.try_emplace(turns[place], place - count_of(turns));
  }
  for (const OrderSetup& turn : problem.by_rule.preference) listed.try_emplace(turn, count_of(listed));
  const auto place_of = [&](const Step& step) {
    const auto found = listed.find({step.order, step.setup});
    const int place = found != listed.end() ? found->second : kUnlisted;
    return std::tuple(std::min(place, 0), -problem.shop.orders[step.order].ranking_priority(), place);
  };
  std::set<std::tuple<int, int, int>> places;
  for (const Step& step : steps) places.insert(place_of(step));
  const std::vector sorted(places.begin(), places.end());
  for (Step& step : steps)
    step.rank_class = static_cast<int>(std::ranges::lower_bound(sorted, place_of(step)) - sorted.begin());
}

void Surrogate::lay_out_machines() {
  const Shop& shop = problem.shop;
  for (const GroupId id : shop.machines.ids()) {
    const MachineGroup& group = shop.machines[id];
    // As many as in the baseline's charges.
    const auto lots = std::ranges::count(problem.baseline.results.charged_lots, id.index(),
                                         [](const ChargedLot& lot) { return lot.occupancy.machine; });
    const std::int64_t cycles = problem.baseline.results.outcomes.begin()->second.machines[id].charges;
    const int together = static_cast<int>(
        std::clamp<std::int64_t>(cycles > 0 ? (lots + cycles / 2) / cycles : 1, 1, tuning::kMostLotsInACharge));
    groups.add({count_of(group_of_machine), group.unlimited ? 0 : group.count * together});
    if (tools_depend_on_order(group)) groups.back().magazine = &magazines_.emplace_back(shop, id);
    group_of_machine.insert(group_of_machine.end(), groups.back().members, id);
  }
}

// A pool can run short only if more machines could want it at once than it has copies.
void Surrogate::keep_scarce_pools(const RouteBook& book) {
  const Shop& shop = problem.shop;
  std::vector<std::set<GroupId>> wanted_by(book.pool_count());
  for (const Assignment& assignment : assignments) {
    for (const int pool : book.kits()[assignment.sheet->kit].pools) wanted_by[pool].insert(assignment.group);
  }
  for (int pool = 0; pool < count_of(wanted_by); ++pool) {
    std::int64_t machines = 0;
    // Each pallet of a pallet pool needs a fixture of its own, but the lots on a tombstone share one.
    const bool is_for_each_pallet = pool < count_of(shop.fixtures) && shop.fixtures[FixtureId(pool)].faces == 1;
    for (const GroupId id : wanted_by[pool]) {
      const int at_once = is_for_each_pallet ? std::max(1, shop.machines[id].pool) : 1;
      machines += groups[id].members > 0 ? groups[id].members * at_once : count_of(steps);
    }
    copies.push_back(book.copies_in(pool) < machines ? book.copies_in(pool) : 0);
  }
  for (const Kit& kit : book.kits())
    std::ranges::copy_if(kit.pools, std::back_inserter(scarce_pools_.emplace_back()),
                         [&](int pool) { return copies[pool] > 0; });
  for (Assignment& assignment : assignments) assignment.pools = scarce_pools_[assignment.sheet->kit];
}

Duration Surrogate::with_tools_in_after(const Assignment& before, const Assignment& assignment) {
  const SetupSheet& sheet = *assignment.sheet;
  return std::max(kNoTime, assignment.with_tools_in + extra_time_with_tools_in(sheet, before.sheet) -
                               extra_time_with_tools_in(sheet, nullptr));
}

Plan Surrogate::plan_of(const PlanOption& plan_option, const std::function<int(int)>& option) {
  Plan plan = plan_option.route->plan;
  for (int setup = 0; setup < plan_option.setups(); ++setup) {
    if (const int place = option(plan_option.first_choice + setup); place > 0)
      plan[setup].machine = plan_option.route->sheets[setup].alternates[place - 1]->machine;
  }
  return plan;
}

}  // namespace shoptwin
