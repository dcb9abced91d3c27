#include "sim/floor/order_book.hpp"

#include <algorithm>

namespace shoptwin {

OrderBook::OrderBook(FloorState& floor, Queues& queues, Sequences& sequences)
    : floor_(floor), queues_(queues), sequences_(sequences), next_arrival_(floor.shop.arrivals.size()) {
  const auto& orders = floor.shop.orders;
  for (const OrderId id : floor.schedule.orders()) unreleased_.push_back(id);
  std::ranges::reverse(unreleased_);
  const auto release = [&](OrderId id) { return std::max(orders[id].release, kNoTime); };
  if (!std::ranges::is_sorted(unreleased_, std::greater(), release)) {
    std::ranges::stable_sort(unreleased_, std::greater(), release);
  }
  if (floor.schedule.alone) return;
  for (const Arrivals& stream : floor.shop.arrivals) {
    streams_.push_back({key_for(floor.key ^ name_key(stream.pattern.name), Purpose::stream)});
    plan_arrival(count_of(streams_) - 1);
  }
}

OpenOrder& OrderBook::open(const Order& terms, const Route* route, Period promise, std::uint64_t key) {
  OpenOrder& order = orders_.take();
  order = {order.index, &terms, {}, 0, 0, route, promise.from, promise.to, key, 0, 0, terms.lots(), {}};
  ++open_;
  return order;
}

Lot& OrderBook::make_lot(OpenOrder& order, int pieces) {
  Lot& lot = floor_.lots.take();
  lot.order = &order;
  lot.number = order.lots_made++;
  lot.first_piece = std::exchange(order.pieces_made, order.pieces_made + pieces);
  lot.pieces = lot.size = pieces;
  lot.scrapped.clear();
  lot.key = subkey(order.key, lot.number);
  lot.piece_key = subkey(order.key, 0);
  lot.setup = order.terms->at_setup;
  lot.sheet = &order.route->sheets[lot.setup];
  lot.visit = -1;
  lot.keeps_account = floor_.keep.accounts && order.named;
  lot.account.clear();
  if (lot.keeps_account) charge(lot.account, Cause::before_start, 0, floor_.now - order.release);
  return lot;
}

bool OrderBook::place_new(Lot& lot) {
  const OpenOrder& order = *lot.order;
  if (!skip_to_work(lot)) {
    finish_lot(lot);
  } else if (order.terms->is_away() && lot.setup == order.terms->at_setup) {
    send_away(lot);
  } else if (lot.done_before(lot.setup) > 0 && floor_.resumes(order.named, lot.setup)) {
    return true;
  } else {
    queues_.join(lot);
  }
  return false;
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

void OrderBook::send_away(Lot& lot) {
  const Instant back = lot.order->terms->back;
  if (back <= floor_.now) return move_on(lot);
  lot.where = Lot::Where::away;
  lot.left = floor_.now;
  ++moving_;
  floor_.clock.set(back, {Event::Kind::back, lot.index});
}

void OrderBook::book_absence(Lot& lot) {
  if (!lot.keeps_account) return;
  const bool away = lot.where == Lot::Where::away;
  charge(lot.account, away ? Cause::working : Cause::moving, away ? static_cast<int>(lot.sheet->machine.index()) : 0,
         floor_.now - lot.left);
}

void OrderBook::take_back(const std::vector<Event>& events) {
  std::vector<int> lots;
  for (const Event& event : events) {
    if (event.kind == Event::Kind::back) lots.push_back(event.index);
  }
  // The engine's order must not decide which of two lots counts as its order's last.
  std::ranges::sort(lots, {},
                    [&](int index) { return std::pair(floor_.lots[index].order->source, floor_.lots[index].number); });
  for (const int index : lots) {
    --moving_;
    book_absence(floor_.lots[index]);
    move_on(floor_.lots[index]);
  }
}

std::vector<Lot*> OrderBook::release_due() {
  std::vector<Lot*> part_done;
  for (; !unreleased_.empty() && floor_.shop.orders[unreleased_.back()].release <= floor_.now; unreleased_.pop_back()) {
    const OrderId id = unreleased_.back();
    const Order& terms = floor_.shop.orders[id];
    OpenOrder& order = open(terms, floor_.schedule.route_of(id), {terms.release, terms.due},
                            key_for(floor_.key ^ name_key(terms.name), Purpose::order));
    order.named = id;
    order.source = static_cast<int>(id.index());
    order.outcome.scrapped = terms.lost;
    for (int number = 0; number < terms.lots(); ++number) {
      Lot& lot = make_lot(order, terms.pieces_in(number));
      if (place_new(lot)) part_done.push_back(&lot);
    }
  }
  if (!unreleased_.empty()) floor_.clock.set(floor_.shop.orders[unreleased_.back()].release, {Event::Kind::release, 0});
  return part_done;
}

void OrderBook::plan_arrival(int stream) {
  const Stream& state = streams_[stream];
  Instant& next = next_arrival_[stream];
  next += floor_.shop.arrivals[stream].every.draw(key_for(state.key, Purpose::gap, state.number));
  if (next > floor_.now && next < floor_.shop.horizon) floor_.clock.set(next, {Event::Kind::arrival, stream});
}

void OrderBook::arrive(int stream) {
  const Arrivals& spec = floor_.shop.arrivals[stream];
  Stream& state = streams_[stream];
  while (next_arrival_[stream] == floor_.now) {
    auto part = spec.parts.begin();
    if (spec.parts.size() > 1) {
      double share = draw_share(key_for(state.key, Purpose::part, state.number));
      while ((share -= part->second) >= 0 && part + 1 != spec.parts.end()) ++part;
    }
    OpenOrder& order = open(spec.pattern, floor_.schedule.arrival_routes[part->first],
                            {floor_.now, spec.due_after ? floor_.now + *spec.due_after : kNever},
                            key_for(state.key, Purpose::order, state.number));
    order.source = count_of(floor_.shop.orders) + stream;
    order.number = state.number++;
    for (int number = 0; number < order.lots_left; ++number)
      queues_.join(make_lot(order, spec.pattern.pieces_in(number)));
    plan_arrival(stream);
  }
}

void OrderBook::move_on(Lot& lot) {
  const GroupId from = lot.sheet->machine;
  ++lot.setup;
  if (!skip_to_work(lot)) return finish_lot(lot);
  const RandomDuration& move = floor_.shop.move_time;
  if (from == lot.sheet->machine || move.always_zero()) return queues_.join(lot);
  const Duration length = floor_.draw(move, key_for(lot.key ^ lot.sheet->changeover().key, Purpose::move));
  if (length == kNoTime) return queues_.join(lot);
  lot.where = Lot::Where::moving;
  lot.left = floor_.now;
  ++moving_;
  floor_.clock.set(floor_.now + length, {Event::Kind::move, lot.index});
}

void OrderBook::end_move(Lot& lot) {
  --moving_;
  book_absence(lot);
  queues_.join(lot);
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
  Outcome& outcome = floor_.result.outcome;
  order.outcome.good += lot.pieces;
  lot.where = Lot::Where::gone;
  floor_.lots.give_back(lot);
  if (--order.lots_left > 0) return;
  order.outcome.completion = last_completion_ = floor_.now;
  if (order.named && !floor_.schedule.alone) outcome.orders[order.named] = order.outcome;
  if (lot.keeps_account) floor_.result.accounts[order.named] = lot.account;
  if (floor_.ends_in_window(floor_.now)) {
    ++outcome.orders_done;
    outcome.flow_s += seconds(floor_.now - order.release);
    count_lateness(order);
  }
  --open_;
  orders_.give_back(order);
}

void OrderBook::finish() {
  Outcome& outcome = floor_.result.outcome;
  outcome.orders_open = open_ + count_of(unreleased_);
  if (outcome.orders_open == 0) {
    outcome.makespan = last_completion_;
    return;
  }
  for (const OrderId id : unreleased_) count_lateness(floor_.shop.orders[id].due, false);
  for (const OpenOrder& order : orders_.all()) {
    if (order.lots_left == 0) continue;
    if (order.named) outcome.orders[order.named] = order.outcome;
    outcome.open_flow_s += seconds(floor_.now - order.release);
    count_lateness(order);
  }
  // An open order's account is that of its lot which is furthest behind.
  Table<OrderId, std::pair<int, int>> furthest(floor_.result.accounts.size(), {1 << 30, 0});
  for (Lot& lot : floor_.lots.all()) {
    if (lot.where == Lot::Where::gone || !lot.keeps_account) continue;
    if (std::pair(lot.setup, -lot.number) > furthest[lot.order->named]) continue;
    furthest[lot.order->named] = {lot.setup, -lot.number};
    if (lot.where == Lot::Where::queue) queues_.book_wait(lot);
    if (lot.where == Lot::Where::moving || lot.where == Lot::Where::away) book_absence(lot);
    floor_.result.accounts[lot.order->named] = lot.account;
  }
}

}  // namespace shoptwin
