#include "scenarios/study/demand.hpp"

#include <algorithm>
#include <numeric>
#include <queue>

#include "scenarios/study/planning.hpp"
#include "sim/floor/in_progress.hpp"
#include "sim/mean_times.hpp"

namespace shoptwin {
namespace {

/// How many lots can be in the setup at once.
int most_at_once(const RouteBook& book, const SetupSheet& sheet) {
  const Shop& shop = book.shop();
  int most =
      shop.machines[sheet.machine].unlimited ? std::numeric_limits<int>::max() : shop.machines[sheet.machine].count;
  for (const int pool : book.kits()[sheet.kit].pools) most = std::min(most, book.copies_in(pool));
  return most;
}

}  // namespace

std::vector<Instant> ready_at_first(const Order& order) {
  std::vector<Instant> ready(order.lots(), std::max(order.release, kNoTime));
  for (int lot = 0; order.is_away() && lot < order.lots(); ++lot) {
    if (order.done_in(lot, order.at_setup) < order.pieces_in(lot)) ready[lot] = order.back;
  }
  return ready;
}

Demands::Demands(const Run& run)
    : shop_(run.shop()),
      book_(shop_),
      schedule_(schedule_of(run, book_)),
      resumed_(lots_on_machines(book_, schedule_)) {}

std::vector<Demand> Demands::of(OrderId order) const {
  return of(shop_.orders[order], order, *schedule_.routes[order]);
}

// Lots that come one after another share a machine and its changeover, and those that come together spread out. To know
// which, the lots go through the setups here as they would on the floor, with nothing else in their way.
std::vector<Demand> Demands::of(const Order& order, OrderId named, const Route& route) const {
  std::vector<Demand> demands;
  std::vector<Instant> ready = ready_at_first(order);
  std::vector<int> lots(order.lots());
  // For each lot, its pieces that have yet to pass the setup, as far as scrap is expected to leave them.
  std::vector<Coming> coming(order.lots());
  for (int s = order.at_setup; s < count_of(route.sheets); ++s) {
    const SetupSheet& sheet = route.sheets[s];
    const MachineGroup& group = shop_.machines[sheet.machine];
    const bool away = s == order.at_setup && order.is_away();
    const int resumed_lot = std::ranges::binary_search(resumed_, Turn{named, s}) ? order.done(s) / order.lot_size : -1;
    const Duration move = s + 1 < count_of(route.sheets) && route.sheets[s + 1].machine != sheet.machine
                              ? shop_.move_time.mean()
                              : kNoTime;
    const int most_lanes = most_at_once(book_, sheet);
    std::iota(lots.begin(), lots.end(), 0);
    std::ranges::stable_sort(lots, {}, [&](int lot) { return std::pair(lot != resumed_lot, ready[lot]); });
    Demand demand{sheet.machine};
    std::priority_queue<std::pair<Instant, int>, std::vector<std::pair<Instant, int>>, std::greater<>> free_from;
    for (const int lot : lots) {
      coming[lot].sure += order.done_in(lot, s - 1) - order.done_in(lot, s);
      if (coming[lot].mean() > 0 && away) ready[lot] += move;
      if (coming[lot].mean() <= 0 || away) continue;
      const bool follows =
          demand.lanes == most_lanes || (!group.unlimited && demand.lanes > 0 && free_from.top().first <= ready[lot]);
      const auto [free, lane] = follows ? free_from.top() : std::pair(kNoTime, demand.lanes++);
      if (follows) free_from.pop();

      const Entry entry = lot == resumed_lot            ? Entry::resuming
                          : follows && !group.unlimited ? Entry::following
                                                        : Entry::changing_over;
      const MeanStay mean = mean_stay(sheet, coming[lot], entry);
      const Duration time = from_seconds(mean.changeover_s + mean.work_s);
      demand.changeover_s += mean.changeover_s;
      demand.work_s += mean.work_s;
      demand.stays.push_back({lot, lane, time});
      coming[lot] = coming[lot].thinned(mean.passing);
      // An only lot has nobody to share with, so when it is through does not matter.
      const Instant end = lots.size() == 1
                              ? kNoTime
                              : shop_.calendars[group.calendar].after(std::max(free, ready[lot]), time, kLongestRun);
      free_from.emplace(end, lane);
      ready[lot] = end + move;
    }
    if (!demand.stays.empty()) demands.push_back(std::move(demand));
  }
  return demands;
}

Table<GroupId, Demand> Demands::arrival_rates() const {
  Table<GroupId, Demand> rates(shop_.machines.size());
  for (const Arrivals& stream : shop_.arrivals) {
    for (const auto& [part, share] : stream.parts) {
      const double orders = share / seconds(stream.every.mean());
      for (const Demand& demand : of(stream.pattern, {}, *schedule_.arrival_routes[part])) {
        rates[demand.machine].changeover_s += orders * demand.changeover_s;
        rates[demand.machine].work_s += orders * demand.work_s;
      }
    }
  }
  return rates;
}

}  // namespace shoptwin
