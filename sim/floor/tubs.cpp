#include "sim/floor/tubs.hpp"

namespace shoptwin {

bool Tubs::fill(Lot& lot, int through) {
  TubLinks& tubs = lot.tubs;
  // Pieces that were through the next setup at the start are already there.
  tubs.counted = std::max(tubs.counted, lot.done_before(lot.setup + 1));
  while (tubs.counted < through && tubs.filled < lot.sheet->tub) tubs.filled += lot.holds(tubs.counted++) ? 1 : 0;
  return tubs.filled == lot.sheet->tub;
}

void Tubs::send_full(Lot& lot, int through) {
  while (sends_tubs(lot) && fill(lot, through)) send(lot, false);
}

void Tubs::send_rest(Lot& lot) {
  int end = lot.size;
  while (end > 0 && !lot.holds(end - 1)) --end;
  while (sends_tubs(lot) && fill(lot, end) && lot.tubs.counted < end) send(lot, false);
  if (lot.tubs.ahead == nullptr) {
    lot.tubs = {};
    return orders_.move_on(lot);
  }
  send(lot, true);
  lot.tubs = {};
  lot.where = Lot::Where::gone;
  floor_.lots.give_back(lot);
}

void Tubs::send(Lot& lot, bool is_last) {
  TubLinks& links = lot.tubs;
  // The first tub has the lot's own draws.
  const std::uint64_t key = links.sent == 0 ? lot.key : subkey(lot.key, links.sent);
  const Duration way = orders_.journeys().time_to(lot, lot.order->route->sheets[lot.setup + 1], key);
  links.last_arrival = std::max(links.last_arrival, floor_.now + way);
  links.filled = 0;
  if (links.sent++ == 0) return send_first(lot);
  Tub& tub = tubs_.take();
  tub = {tub.index, links.ahead, links.counted, is_last, std::exchange(links.lost, {})};
  ++under_way_;
  if (links.last_arrival == floor_.now) return arrive(tub.index);
  floor_.clock.set(links.last_arrival, {Event::Kind::tub, tub.index});
}

void Tubs::send_first(Lot& lot) {
  // The order's time goes on with the tub, so the lot's must be booked up to now.
  if (lot.machine != nullptr) accounting_.close(*lot.machine);
  Lot& ahead = floor_.lots.take();
  const int index = ahead.index;
  ahead = lot;
  ahead.index = index;
  ahead.machine = nullptr;
  ahead.tubs = {};
  ahead.tubs.more_to_come = true;
  ahead.tubs.come = lot.tubs.counted;
  lot.tubs.ahead = &ahead;
  lot.keeps_account = false;
  orders_.move_on(ahead);
}

void Tubs::arrive(int number) {
  Tub& tub = tubs_[number];
  Lot& lot = *tub.to;
  for (const int piece : tub.lost) lot.lose(piece);
  lot.tubs.come = std::max(lot.tubs.come, tub.end);
  if (tub.is_last) lot.tubs.more_to_come = false;
  if (lot.where == Lot::Where::machine) floor_.wake(*lot.machine);
  // With fewer pieces it may fit a charge otherwise.
  if (lot.where == Lot::Where::queue && !tub.lost.empty()) queues_.touch_groups_of(lot);
  --under_way_;
  tubs_.give_back(tub);
}

}  // namespace shoptwin
