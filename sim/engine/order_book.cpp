#include "sim/engine/order_book.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace shoptwin {
namespace {

/// Room for so many entries spares most accounts from growing.
constexpr std::size_t kUsualCauses = 32;
/// In a longer queue the memory would matter more.
constexpr int kMostLotsWithRoom = 4096;

}  // namespace

OpenOrder& OrderBook::open(const OpenOrder& released) {
  OpenOrder& order = orders_.take();
  const int index = order.index;
  order = released;
  order.index = index;
  order.lots_left = order.terms->lots();
  ++open_;
  return order;
}

Lot& OrderBook::make_lot(OpenOrder& order, int pieces, int setup) {
  Lot& lot = floor_.lots.take();
  lot.order = &order;
  lot.number = order.lots_made++;
  lot.remade = order.remakes > 0;
  lot.had_begun = !lot.remade && order.terms->setups_begun() > 0;
  lot.first_piece = std::exchange(order.pieces_made, order.pieces_made + pieces);
  lot.pieces = lot.size = pieces;
  lot.scrapped.clear();
  lot.scrapped_below = 0;
  lot.key = subkey(order.key, lot.number);
  lot.piece_key = subkey(order.key, 0);
  lot.setup = setup;
  lot.sheet = &order.route->sheets[setup];
  lot.visit = -1;
  lot.keeps_account = false;
  return lot;
}

TimeAccount OrderBook::account_before_entry(const OpenOrder& order, OrderId waited_for) const {
  TimeAccount account;
  const Instant opened = std::max(order.release, kNoTime);
  charge(account, Cause::before_start, 0, opened - order.release);
  if (waited_for) charge(account, Cause::order, static_cast<int>(waited_for.index()), floor_.now - opened);
  return account;
}

std::vector<Lot*> OrderBook::enter(OpenOrder& order, OrderId waited_for, int visit_before) {
  const Order& terms = *order.terms;
  std::vector<Lot*> part_done;
  const TimeAccount so_far = floor_.keep.accounts ? account_before_entry(order, waited_for) : TimeAccount();
  for (int number = 0; number < terms.lots(); ++number) {
    Lot& lot = make_lot(order, terms.pieces_in(number), terms.at_setup);
    lot.visit = visit_before;
    lot.keeps_account = floor_.keep.accounts;
    if (lot.keeps_account && floor_.lots.most_at_once() <= kMostLotsWithRoom) lot.account.reserve(kUsualCauses);
    lot.account = so_far;
    if (!skip_to_work(lot)) {
      finish_lot(lot);
    } else if (terms.is_away() && lot.setup == terms.at_setup) {
      if (!journeys_.send_away(lot)) move_on(lot);
    } else if (lot.done_before(lot.setup) > 0 && floor_.resumes(order.named, lot.setup)) {
      part_done.push_back(&lot);
    } else if (!journeys_.begin_rest(lot)) {
      queue_or_hold(lot);
    }
  }
  return part_done;
}

void OrderBook::enter_freed_orders() {
  // An order that is done as it enters may free another. A long chain of those must not grow the stack.
  if (std::exchange(entering_freed_, true)) return;
  while (const auto freed = assemblies_.next_freed()) enter(*freed->order, freed->by, freed->visit);
  entering_freed_ = false;
}

bool OrderBook::skip_to_work(Lot& lot) {
  const auto& sheets = lot.order->route->sheets;
  for (; lot.setup < count_of(sheets) && lot.pieces_left() == 0; ++lot.setup) {
    sequences_.strike(lot, lot.setup);
    floor_.touch(floor_.groups[sheets[lot.setup].machine]);
  }
  if (lot.setup == count_of(sheets)) return false;
  lot.sheet = &sheets[lot.setup];
  return true;
}

void OrderBook::take_back(const std::vector<Event>& events) {
  if (!journeys_.any()) return;
  std::vector<int> lots;
  for (const Event& event : events) {
    if (event.kind == Event::Kind::back) lots.push_back(event.index);
  }
  // The engine's order must not decide which of two lots counts as its order's last.
  std::ranges::sort(lots, {},
                    [&](int index) { return std::pair(floor_.lots[index].order->source, floor_.lots[index].number); });
  for (const int index : lots) {
    Lot& lot = floor_.lots[index];
    journeys_.end(lot);
    if (lot.where == Lot::Where::away) {
      move_on(lot);
    } else {
      leave_setup(lot);
    }
  }
}

std::vector<Lot*> OrderBook::release_due() {
  std::vector<Lot*> part_done;
  while (const std::optional<OpenOrder> released = releases_.next_named()) {
    OpenOrder& order = open(*released);
    if (!assemblies_.hold(order)) std::ranges::copy(enter(order, {}, -1), std::back_inserter(part_done));
  }
  return part_done;
}

void OrderBook::arrive(int stream) {
  while (const std::optional<OpenOrder> arrived = releases_.next_arrival(stream)) {
    OpenOrder& order = open(*arrived);
    for (int number = 0; number < order.lots_left; ++number)
      queues_.join(make_lot(order, order.terms->pieces_in(number), 0));
  }
}

void OrderBook::move_on(Lot& lot) {
  if (!journeys_.begin_wait(lot)) leave_setup(lot);
}

void OrderBook::leave_setup(Lot& lot) {
  const SetupSheet& from = *lot.sheet;
  ++lot.setup;
  if (!skip_to_work(lot)) return finish_lot(lot);
  if (!journeys_.begin_move(lot, from)) queues_.join(lot);
}

void OrderBook::end_move(Lot& lot) {
  journeys_.end(lot);
  queue_or_hold(lot);
}

void OrderBook::queue_or_hold(Lot& lot) {
  if (!journeys_.begin_hold(lot)) queues_.join(lot);
}

bool OrderBook::count_lateness(Instant due, bool all_scrapped) {
  if (floor_.now <= due && !(all_scrapped && due != kNever)) return false;
  ++floor_.result.outcome.orders_late;
  floor_.result.outcome.tardiness_s += seconds(std::max(kNoTime, floor_.now - due));
  return true;
}

void OrderBook::count_lateness(const OpenOrder& order) {
  const bool done = order.lots_left == 0;
  const bool late = count_lateness(order.due, done && order.outcome.good == 0);
  if (order.named || order.due == kNever || !(late || done)) return;
  StreamOutcome& stream = floor_.result.outcome.streams[order.source - floor_.shop.orders.size()];
  ++(late ? stream.late : stream.on_time);
}

void OrderBook::finish_lot(Lot& lot) {
  OpenOrder& order = *lot.order;
  order.outcome.good += lot.pieces;
  lot.where = Lot::Where::gone;
  floor_.lots.give_back(lot);
  if (--order.lots_left > 0) return;
  if (lot.keeps_account) floor_.result.accounts[order.named] = lot.account;
  if (order.terms->remake && order.outcome.good < order.terms->quantity) return remake(order, lot.visit);
  complete(order, lot.visit);
}

void OrderBook::remake(OpenOrder& order, int visit_before) {
  if (order.remakes == 0) order.remaking_since = floor_.now;
  if (++order.remakes > kMostRemakes) {
    return stop_for_scrap(order,
                          fmt::format("order {} is still short after being remade {} times (check its steps' `scrap`)",
                                      order.name(), kMostRemakes));
  }
  for (int missing = order.terms->quantity - order.outcome.good; missing > 0; missing -= order.terms->lot_size) {
    Lot& lot = make_lot(order, std::min(missing, order.terms->lot_size), 0);
    lot.visit = visit_before;
    ++order.lots_left;
    queue_or_hold(lot);
  }
}

void OrderBook::book_remaking(const OpenOrder& order) {
  if (order.remakes > 0 && order.named && floor_.keep.accounts)
    charge(floor_.result.accounts[order.named], Cause::remake, 0, floor_.now - order.remaking_since);
}

void OrderBook::stop_for_scrap(const OpenOrder& order, std::string obstacle) {
  if (floor_.result.ending != Replication::Ending::finished || floor_.passes_horizon) return;
  floor_.result.ending = Replication::Ending::stuck_for_scrap;
  floor_.result.obstacle = std::move(obstacle);
  floor_.result.culprit = order.source;
}

void OrderBook::complete(OpenOrder& order, int last_visit) {
  Outcome& outcome = floor_.result.outcome;
  order.outcome.completion = last_completion_ = floor_.now;
  book_remaking(order);
  if (floor_.ends_in_window(floor_.now)) {
    ++outcome.orders_done;
    outcome.flow_s += seconds(floor_.now - order.release);
    count_lateness(order);
  }
  --open_;
  orders_.give_back(order);
  if (!order.named || floor_.schedule.alone) return;
  outcome.orders[order.named] = order.outcome;
  for (const OrderId later : order.terms->awaited_by) {
    if (order.outcome.good > 0 || floor_.shop.orders[later].release >= floor_.horizon) continue;
    return stop_for_scrap(
        order,
        fmt::format(
            "order {} waits for {}, which scrap has left no good piece (give that `remake: true`, or more pieces)",
            floor_.shop.orders[later].name, order.name()));
  }
  assemblies_.complete(order.named, last_visit);
  enter_freed_orders();
}

void OrderBook::finish() {
  Outcome& outcome = floor_.result.outcome;
  outcome.orders_open = open_ + count_of(releases_.unreleased());
  if (outcome.orders_open == 0) {
    outcome.makespan = last_completion_;
    return;
  }
  for (const OrderId id : releases_.unreleased()) count_lateness(floor_.shop.orders[id].due, false);
  for (const OpenOrder& order : orders_.all()) {
    if (order.lots_left == 0) continue;
    if (order.named) outcome.orders[order.named] = order.outcome;
    outcome.open_flow_s += seconds(floor_.now - order.release);
    count_lateness(order);
    book_remaking(order);
    if (const OrderId awaited = assemblies_.still_awaited(order.named); awaited && floor_.keep.accounts)
      floor_.result.accounts[order.named] = account_before_entry(order, awaited);
  }
  // An open order's account is that of its lot which is furthest behind.
  Table<OrderId, std::pair<int, int>> furthest(floor_.result.accounts.size(), {1 << 30, 0});
  for (Lot& lot : floor_.lots.all()) {
    if (lot.where == Lot::Where::gone || !lot.keeps_account) continue;
    if (std::pair(lot.setup, -lot.number) > furthest[lot.order->named]) continue;
    furthest[lot.order->named] = {lot.setup, -lot.number};
    if (lot.where == Lot::Where::queue) queues_.book_wait(lot);
    journeys_.book(lot);
    floor_.result.accounts[lot.order->named] = lot.account;
  }
}

}  // namespace shoptwin
