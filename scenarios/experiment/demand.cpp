#include "scenarios/experiment/demand.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <queue>
#include <span>

#include "planner/core/sorting.hpp"
#include "scenarios/experiment/planning.hpp"
#include "sim/model/in_progress.hpp"

namespace shoptwin {
namespace {

/// How many of the order's lots can be in the setup at once, on the machines that there are when it can begin.
int most_at_once(const SetupSheet& sheet, const Order& order) {
  int most = sheet.group->unlimited ? std::numeric_limits<int>::max()
                                    : std::max(1, sheet.group->count_at(order.earliest_start()));
  for (const Claim& claim : sheet.claims) most = std::min(most, claim.copies);
  return most;
}

Demand empty_inspections(const SetupSheet& sheet) {
  return {.machine = sheet.group->inspector(), .work = {&sheet}, .is_inspection = true};
}

void add_lots(Demand& demand, double lots, Coming pieces, const MeanLotTime& mean) {
  if (mean.comes <= 0) return;
  demand.work.add(lots * mean.comes, pieces.mean() / mean.comes, mean.lead_s / mean.comes);
  demand.setting_aside_s += lots * (mean.preparation_s + mean.station_changeover_s);
}

void add_inspection(Demand& inspections, int lot, double time_s) {
  inspections.lanes = 1;
  inspections.work_s += time_s;
  inspections.runs.push_back({lot, 0, from_seconds(time_s)});
}

/// What comes before the machine's own work on a lot that needs a changeover.
Duration time_before_machine(const SetupSheet& sheet, int pieces) {
  const Duration preparation = sheet.preparation != nullptr ? sheet.preparation->mean : kNoTime;
  if (sheet.group->pool == 0) return preparation;
  const int on_first_pallet = std::min(pieces, sheet.faces * sheet.pieces_per_load);
  return preparation + from_seconds(mean_lot_time(sheet, on_first_pallet, Entry::changing_over).station_s());
}

/// The mean time of one of an order's lots. In a pool, its lots share the places that `saving` gives the order, and
/// this takes the lot's off them.
MeanLotTime lot_time_with(const SetupSheet& sheet, Coming pieces, Entry entry, bool is_first,
                          ChangeoverSavings::Saving& saving) {
  if (sheet.group->pool == 0) {
    MeanLotTime mean = mean_lot_time(sheet, pieces, entry);
    if (entry == Entry::changing_over) mean.changeover_s -= mean.comes * (is_first ? saving.first_s : saving.further_s);
    return mean;
  }
  const int loads = sheet.loads_for(static_cast<int>(std::ceil(pieces.mean())));
  const int places = std::clamp(saving.pool.places, 0, loads);
  saving.pool.places -= places;
  if (entry == Entry::following && places > 0) entry = Entry::changing_over;
  return mean_lot_time(sheet, pieces, entry, Scrap::counts,
                       {std::max(1, places), saving.pool.changes_to_first_tool || !is_first});
}

}  // namespace

std::vector<Instant> Demands::ready_at_first(const Order& order, OrderId named) const {
  std::vector<Instant> ready(order.lots(),
                             std::max(std::max(order.release, kNoTime) + order.wait_left.mean(), order.material_date));
  for (int lot = 0; order.is_away() && lot < order.lots(); ++lot) {
    if (order.done_in(lot, order.at_setup) < order.pieces_in(lot)) ready[lot] = order.back;
  }
  for (int setup = order.at_setup; setup < order.setups_begun(); ++setup) {
    if (const int lot = lot_on_machine(order, named, setup); lot >= 0) ready[lot] = kNoTime;
  }
  return ready;
}

int Demands::lot_on_machine(const Order& order, OrderId named, int setup) const {
  return std::ranges::binary_search(resumed_, OrderSetup{named, setup}) ? order.done(setup) / order.lot_size : -1;
}

Demands::Demands(const Run& run)
    : shop_(run.shop()),
      book_(shop_),
      schedule_(schedule_of(run, book_)),
      resumed_(lots_on_machines(book_, schedule_)),
      savings_(shop_, schedule_) {
  for (const std::vector<OrderSetup>& turns : schedule_.dispatching.sequence)
    sequenced_.insert(turns.begin(), turns.end());
  if (std::ranges::none_of(shop_.machines, [](const MachineGroup& group) { return group.charge.has_value(); })) return;
  for (const OrderId id : shop_.orders.ids()) count_recipes(shop_.orders[id], *schedule_.routes[id], 1);
  for (const Arrivals& stream : shop_.arrivals) {
    for (const auto& [part, share] : stream.parts)
      count_recipes(stream.pattern, *schedule_.arrival_routes[part], share * shop_.expected_orders(stream));
  }
}

void Demands::count_recipes(const Order& order, const Route& route, double times) {
  // A lot that comes twice is no company for itself.
  std::set<int> kinds;
  for (const SetupSheet& sheet : std::span(route.sheets).subspan(std::min(order.at_setup, count_of(route.sheets)))) {
    kinds.insert(sheet.kind);
    for (const SetupSheet* alternate : sheet.alternates) kinds.insert(alternate->kind);
  }
  for (const int kind : kinds) lots_of_recipe_[kind] += times * order.lots();
}

int Demands::together_in_charge(const SetupSheet& sheet, const Order& order) const {
  const auto known = lots_of_recipe_.find(sheet.kind);
  if (!shop_.machines[sheet.machine].charge || known == lots_of_recipe_.end()) return 1;
  const int fitting = sheet.pieces_per_load / order.pieces_in(0);
  return std::max(1, static_cast<int>(std::min<double>(known->second, fitting)));
}

Demand Demands::empty_demand(const Order& order, OrderId named, const Route& route, int setup) const {
  const SetupSheet& sheet = route.sheets[setup];
  Demand demand{.machine = sheet.machine, .lag = route.lag_after(setup), .work = {&sheet}};
  demand.share = 1.0 / together_in_charge(sheet, order);
  // The next setup can begin with the first transfer batch if it has a machine of its own.
  if (route.machine_after(setup) != sheet.machine || most_at_once(sheet, order) > 1)
    demand.lag -= route.overlap_after(setup, order.pieces_in(0));
  if (sheet.alternates.empty() || sequenced_.contains({named, setup})) return demand;
  const auto lot_s = [&](const SetupSheet& on) {
    return mean_lot_time(on, order.lot_size, Entry::changing_over).total_s() / together_in_charge(on, order);
  };
  const double here_s = lot_s(sheet);
  for (const SetupSheet* alternate : sheet.alternates)
    demand.alternates.emplace_back(alternate->machine, here_s > 0 ? lot_s(*alternate) / here_s : 1);
  return demand;
}

Instant Demands::end_of(GroupId machine, const MeanLotTime& mean, Instant from) const {
  const Calendar& calendar = shop_.calendars[shop_.machines[machine].calendar];
  from = calendar.after(calendar.next_open(from, kLongestRun), from_seconds(mean.changeover_s), kLongestRun);
  if (mean.lead_days > 0 && from < kLongestRun) from = calendar.end_of_lead(from, mean.lead_days, shop_.clock);
  return calendar.after(from, from_seconds(mean.work_s - mean.lead_s), kLongestRun);
}

std::vector<Demand> Demands::of(OrderId order) const {
  return of(shop_.orders[order], order, *schedule_.routes[order]);
}

// Lots that come one after another share a machine and its changeover, and those that come together spread out. To know
// which, the lots go through the setups here as they would on the floor, with nothing else in their way.
std::vector<Demand> Demands::of(const Order& order, OrderId named, const Route& route) const {
  std::vector<Demand> demands;
  std::vector<Instant> ready = ready_at_first(order, named);
  std::vector<int> lots(order.lots());
  // For each lot, its pieces that have yet to pass the setup, as far as scrap is expected to leave them.
  std::vector<Coming> coming(order.lots());
  std::vector<ChangeoverSavings::Saving> savings = savings_.of(order, route);
  for (int s = order.at_setup; s < count_of(route.sheets); ++s) {
    const SetupSheet& sheet = route.sheets[s];
    const MachineGroup& group = shop_.machines[sheet.machine];
    const Calendar& calendar = shop_.calendars[group.calendar];
    const bool away = s == order.at_setup && order.is_away();
    const int resumed_lot = lot_on_machine(order, named, s);
    Demand demand = empty_demand(order, named, route, s);
    if (resumed_lot < 0 && !savings[s].is_set_up) demand.before = time_before_machine(sheet, order.pieces_in(0));
    Demand inspections = empty_inspections(sheet);
    const std::int64_t most_lanes = std::int64_t{most_at_once(sheet, order)} * together_in_charge(sheet, order);
    std::iota(lots.begin(), lots.end(), 0);
    sort_stably(lots, {}, [&](int lot) { return std::pair(lot != resumed_lot, ready[lot]); });
    std::priority_queue<std::pair<Instant, int>, std::vector<std::pair<Instant, int>>, std::greater<>> free_from;
    for (const int lot : lots) {
      coming[lot].sure += order.done_in(lot, s - 1) - order.done_in(lot, s);
      if (coming[lot].mean() > 0 && away) ready[lot] += demand.lag;
      if (coming[lot].mean() <= 0 || away) continue;
      ready[lot] += demand.before;
      const auto is_free_in_time = [&] { return free_from.top().first <= calendar.next_open(ready[lot], kLongestRun); };
      const bool follows = demand.lanes == most_lanes || (!group.unlimited && demand.lanes > 0 && is_free_in_time());
      const auto [free, lane] = follows ? free_from.top() : std::pair(kNoTime, demand.lanes++);
      if (follows) free_from.pop();

      const bool is_set_up = (follows && !group.unlimited) || (demand.runs.empty() && savings[s].is_set_up);
      const Entry entry = lot == resumed_lot ? Entry::resuming : is_set_up ? Entry::following : Entry::changing_over;
      const MeanLotTime mean = lot_time_with(sheet, coming[lot], entry, demand.runs.empty(), savings[s]);
      const Duration time = from_seconds(mean.total_s() - mean.lead_s);
      demand.lead_days = mean.lead_days;
      demand.changeover_s += demand.share * mean.changeover_s;
      demand.work_s += demand.share * mean.work_s;
      add_lots(demand, 1, coming[lot], mean);
      if (mean.inspection_s > 0) add_inspection(inspections, lot, demand.share * mean.inspection_s);
      demand.runs.push_back({lot, lane, time});
      coming[lot] = coming[lot].thinned(mean.passing);
      // An only lot has nobody to share with, so when it is through does not matter. One that is already on its machine
      // need not wait for that to open if it takes no time.
      const Instant end = lots.size() == 1 || (lot == resumed_lot && time == kNoTime)
                              ? kNoTime
                              : end_of(sheet.machine, mean, std::max(free, ready[lot]));
      free_from.emplace(end, lane);
      ready[lot] = end + demand.lag;
    }
    if (std::ranges::all_of(coming, [](const Coming& pieces) { return pieces.mean() == 0; })) demand.lag = kNoTime;
    if (!inspections.runs.empty()) demands.push_back(std::move(inspections));
    if (!demand.runs.empty()) demands.push_back(std::move(demand));
  }
  if (!order.remake) return demands;
  double good = order.done(count_of(route.sheets) - 1);
  for (const Coming& pieces : coming) good += pieces.mean();
  add_remakes(order, route, order.quantity - good, demands);
  return demands;
}

// All rounds together are one more pass of the order's last lot. Each has its changeovers again, because in a busy shop
// the machines have gone on to other work by then.
void Demands::add_remakes(const Order& order, const Route& route, double missing, std::vector<Demand>& demands) const {
  constexpr double kNextToNothing = 1e-9;
  if (missing < kNextToNothing) return;
  std::vector<Demand> again;
  again.reserve(route.sheets.size());
  for (int setup = 0; setup < count_of(route.sheets); ++setup) again.push_back(empty_demand(order, {}, route, setup));
  const std::vector<ChangeoverSavings::Saving> savings = savings_.of(order, route);
  std::vector<double> rounds(again.size());
  std::vector<double> inspections_s(again.size());
  // Only what was scrapped before the start is sure to be missing.
  bool is_sure = missing == order.lost;
  for (int round = 0; round < kMostRemakes && missing >= kNextToNothing; ++round) {
    const double lots = std::ceil(missing / order.lot_size);
    const double most = std::ceil(order.quantity / lots);
    Coming pieces = std::exchange(is_sure, false) && lots == 1
                        ? Coming{.sure = static_cast<double>(order.lost)}
                        : Coming{.unsure = most, .chance = missing / lots / most};
    for (std::size_t setup = 0; setup < again.size() && pieces.mean() > 0; ++setup) {
      const MeanLotTime mean = mean_lot_time(route.sheets[setup], pieces, Entry::changing_over);
      again[setup].changeover_s += lots * (mean.changeover_s - mean.comes * savings[setup].remaking_s);
      again[setup].work_s += lots * mean.work_s;
      add_lots(again[setup], lots, pieces, mean);
      rounds[setup] += mean.comes;
      inspections_s[setup] += lots * mean.inspection_s;
      pieces = pieces.thinned(mean.passing);
    }
    missing -= lots * pieces.mean();
  }
  for (std::size_t setup = 0; setup < again.size(); ++setup) {
    if (inspections_s[setup] > 0) {
      demands.push_back(empty_inspections(route.sheets[setup]));
      add_inspection(demands.back(), order.lots() - 1, inspections_s[setup]);
    }
    Demand& demand = demands.emplace_back(std::move(again[setup]));
    demand.lag = from_seconds(rounds[setup] * seconds(demand.lag));
    demand.lanes = 1;
    demand.runs = {{order.lots() - 1, 0, from_seconds(demand.total_s())}};
    demand.changeover_s *= demand.share;
    demand.work_s *= demand.share;
  }
}

std::vector<Demand> Demands::of_arrivals() const {
  std::vector<Demand> rates;
  for (const Arrivals& stream : shop_.arrivals) {
    for (const auto& [part, share] : stream.parts) {
      const double orders = share / seconds(stream.every.mean());
      for (Demand& demand : of(stream.pattern, {}, *schedule_.arrival_routes[part])) {
        rates.push_back({.machine = demand.machine,
                         .changeover_s = orders * demand.changeover_s,
                         .work_s = orders * demand.work_s,
                         .alternates = std::move(demand.alternates),
                         .work = demand.work.times(orders),
                         .setting_aside_s = orders * demand.setting_aside_s,
                         .is_inspection = demand.is_inspection});
      }
    }
  }
  return rates;
}

}  // namespace shoptwin
