#include "sim/engine/transfer_batches.hpp"

#include "sim/engine/pools/pallet_pool.hpp"

namespace shoptwin {

bool TransferBatches::fill(Lot& lot, int through) {
  TransferLinks& transfers = lot.transfers;
  // Pieces that were through the next setup at the start are already there.
  transfers.counted = std::max(transfers.counted, lot.done_before(lot.setup + 1));
  while (transfers.counted < through && transfers.filled < lot.sheet->transfer_batch)
    transfers.filled += lot.holds(transfers.counted++) ? 1 : 0;
  return transfers.filled == lot.sheet->transfer_batch;
}

void TransferBatches::send_full(Lot& lot, int through) {
  while (lot.sends_transfer_batches() && fill(lot, through)) send(lot, false);
}

void TransferBatches::send_rest(Lot& lot) {
  int end = lot.size;
  while (end > 0 && !lot.holds(end - 1)) --end;
  while (lot.sends_transfer_batches() && fill(lot, end) && lot.transfers.counted < end) send(lot, false);
  if (lot.transfers.ahead == nullptr) {
    lot.transfers = {};
    return orders_.move_on(lot);
  }
  send(lot, true);
  lot.transfers = {};
  lot.where = Lot::Where::gone;
  floor_.lots.give_back(lot);
}

void TransferBatches::send(Lot& lot, bool is_last) {
  TransferLinks& links = lot.transfers;
  // The first transfer batch has the lot's own random samples.
  const std::uint64_t key = links.sent == 0 ? lot.key : subkey(lot.key, links.sent);
  const Duration way = orders_.journeys().time_to(lot, lot.order->route->sheets[lot.setup + 1], key);
  links.last_arrival = std::max(links.last_arrival, floor_.now + way);
  links.filled = 0;
  if (links.sent++ == 0) return send_first(lot);
  TransferBatch& transfer_batch = transfers_.take();
  transfer_batch = {transfer_batch.index, links.ahead, links.counted, is_last, std::exchange(links.lost, {})};
  ++under_way_;
  if (links.last_arrival == floor_.now) return arrive(transfer_batch.index);
  floor_.clock.set(links.last_arrival, {Event::Kind::transfer_batch, transfer_batch.index});
}

void TransferBatches::send_first(Lot& lot) {
  // The order's time goes on with the transfer batch, so the lot's must be booked up to now.
  if (lot.machine != nullptr) accounting_.close(*lot.machine);
  Lot& ahead = floor_.lots.take();
  const int index = ahead.index;
  ahead = lot;
  ahead.index = index;
  ahead.machine = nullptr;
  ahead.transfers = {};
  ahead.transfers.more_to_come = true;
  ahead.transfers.from_pallet_pool = lot.sheet->group->pool > 0 || lot.awaits_pallet_pool();
  ahead.transfers.come = lot.transfers.counted;
  lot.transfers.ahead = &ahead;
  lot.keeps_account = false;
  orders_.move_on(ahead);
}

void TransferBatches::arrive(int number) {
  TransferBatch& transfer_batch = transfers_[number];
  Lot& lot = *transfer_batch.to;
  for (const int piece : transfer_batch.lost) lot.lose(piece);
  lot.transfers.come = std::max(lot.transfers.come, transfer_batch.end);
  if (transfer_batch.is_last) lot.transfers.more_to_come = false;
  if (lot.where == Lot::Where::machine) {
    floor_.wake(*lot.machine);
    if (lot.machine->pool != nullptr) lot.machine->pool->has_new_pieces = true;
  }
  // With fewer pieces it may fit a charge otherwise, and with more it may fill a pallet.
  if (lot.where == Lot::Where::queue) queues_.touch_groups_of(lot);
  --under_way_;
  transfers_.give_back(transfer_batch);
}

}  // namespace shoptwin
