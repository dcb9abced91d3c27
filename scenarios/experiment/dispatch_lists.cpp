#include "scenarios/experiment/dispatch_lists.hpp"

#include <algorithm>

#include "planner/core/sorting.hpp"
#include "scenarios/experiment/planning.hpp"
#include "sim/engine/simulate.hpp"

namespace shoptwin {
namespace {

Instant end_of_days(const Shop& shop, GroupId machine, int days) {
  const Calendar& own = shop.calendars[shop.machines[machine].calendar];
  const Calendar& calendar = own.working_days_a_week() > 0 ? own : shop.calendars[kAlwaysOpen];
  return calendar.working_days_from(calendar.next_open(kNoTime, kLongestRun), days, shop.clock);
}

class ListMaker {
 public:
  ListMaker(const Run& run, const Replication& means, int days) : run_(run), shop_(run.shop()), means_(means) {
    for (const GroupId id : shop_.machines.ids()) lists_.push_back({id, end_of_days(shop_, id, days), {}});
    for (const Visit& visit : means.visits) machines_[{visit.order, visit.lot, visit.setup}] = visit.machine;
  }

  std::vector<DispatchList> make() && {
    for (const Visit& visit : means_.visits) {
      if (visit.start < lists_[visit.machine.index()].until)
        add(visit.machine, {visit.order, visit.lot, visit.setup, visit.member}, visit.start);
    }
    for (const Stretch& stretch : means_.timeline) add_time(stretch, &Dispatched::running);
    for (const Stretch& stretch : means_.station_timeline) add_time(stretch, &Dispatched::loading);
    add_station_stays();
    for (const ToolMove& move : means_.tool_moves) {
      DispatchList& list = lists_[move.changeover.machine];
      if (move.changeover.start < list.until) list.tool_moves.push_back(move);
    }
    for (DispatchList& list : lists_) {
      sort_stably(list.turns, {}, [](const Dispatched& one) { return std::pair(one.start, one.member); });
      if (shop_.machines[list.machine].charge) share_charges(list.turns);
    }
    return std::move(lists_);
  }

 private:
  using LotSetup = std::tuple<OrderId, int, int>;

  /// Where the run took the lot; past the horizon, where it is planned.
  GroupId machine_of(OrderId order, int lot, int setup) const {
    const Plan& plan = run_.plans.of(shop_, order);
    const auto visited = machines_.find({order, lot, setup});
    return visited != machines_.end() ? visited->second : setup < count_of(plan) ? plan[setup].machine : GroupId();
  }

  void add(GroupId machine, Dispatched turn, Instant start) {
    const Order& order = shop_.orders[turn.order];
    // On mean times, only what was scrapped before the start is made again.
    const bool is_remade = turn.lot >= order.lots();
    const auto left_at = [&](int setup) {
      return is_remade ? std::clamp(order.lost - (turn.lot - order.lots()) * order.lot_size, 1, order.lot_size)
                       : order.pieces_in(turn.lot) - order.done_in(turn.lot, setup);
    };
    turn.pieces = turn.inspects ? 1 : left_at(turn.setup);
    turn.start = start;
    turn.is_late = tardiness(order, means_.outcome.orders[turn.order], means_.outcome.end) > kNoTime;
    while (turn.now_at_setup < turn.setup && left_at(turn.now_at_setup) == 0) ++turn.now_at_setup;
    turn.now_at = machine_of(turn.order, turn.lot, turn.now_at_setup);
    turn.next = machine_of(turn.order, turn.lot, turn.setup + (turn.inspects ? 0 : 1));
    std::vector<Dispatched>& turns = lists_[machine.index()].turns;
    places_[{{turn.order, turn.lot, turn.setup}, turn.inspects}] = turns.size();
    turns.push_back(turn);
  }

  /// `work` is where the time goes unless it is a changeover's.
  void add_time(const Stretch& stretch, Duration Dispatched::*work) {
    if (stretch.order < 0 || stretch.order >= count_of(shop_.orders) || !is_busy(stretch.state)) return;
    DispatchList& list = lists_[stretch.machine];
    const std::pair key(LotSetup(OrderId(stretch.order), stretch.number, stretch.setup), stretch.inspects);
    if (stretch.inspects && stretch.start < list.until && !places_.contains(key))
      add(list.machine, {OrderId(stretch.order), stretch.number, stretch.setup, stretch.member, true}, stretch.start);
    if (const auto place = places_.find(key); place != places_.end()) {
      Dispatched& turn = list.turns[place->second];
      (stretch.state == MachineState::setup ? turn.changeover : turn.*work) +=
          (stretch.end - stretch.start) * stretch.times;
    }
  }

  void add_station_stays() {
    for (const Stretch& stretch : unfolded(means_.station_timeline)) {
      if (!is_busy(stretch.state) || stretch.start >= lists_[stretch.machine].until) continue;
      std::vector<StationStay>& stays = lists_[stretch.machine].station_stays;
      if (stays.empty() || !is_same_lot(stays.back().lot, stretch)) stays.push_back({stretch});
      stays.back().lot.end = stretch.end;
      (stretch.state == MachineState::setup ? stays.back().changeover : stays.back().loading) +=
          stretch.end - stretch.start;
    }
  }

  /// The timeline has a charge's time only for the lot that leads it.
  static void share_charges(std::vector<Dispatched>& turns) {
    for (std::size_t i = 1; i < turns.size(); ++i) {
      if (turns[i].start == turns[i - 1].start && turns[i].member == turns[i - 1].member && turns[i].running == kNoTime)
        turns[i].running = turns[i - 1].running;
    }
  }

  const Run& run_;
  const Shop& shop_;
  const Replication& means_;
  std::vector<DispatchList> lists_;
  std::map<LotSetup, GroupId> machines_;
  std::map<std::pair<LotSetup, bool>, std::size_t> places_;  ///< In its list, by whether it is an inspection.
};

}  // namespace

std::vector<DispatchList> dispatch_lists(const Run& run, int days) {
  // A horizon would cut short the hours of the lots that it finds at work.
  Shop shop = run.shop();
  if (shop.arrivals.empty()) shop.horizon = kNever;
  for (const Shop* one : std::array<const Shop*, 2>{&shop, &run.shop()}) {
    RouteBook book(*one);
    const Replication means =
        simulate(book, schedule_of(run, book), {.means = true}, {.timeline = true, .visits = true});
    if (means.ending == Replication::Ending::finished) return ListMaker(run, means, days).make();
  }
  return {};
}

}  // namespace shoptwin
