#pragma once

#include "sim/engine/order_book.hpp"

namespace shoptwin {

/// Sends a lot's finished pieces ahead of it, transfer batch by transfer batch. The first transfer batch travels as a
/// lot of its own; the others only bring that lot more pieces, and word of those that were scrapped.
class TransferBatches {
 public:
  TransferBatches(FloorState& floor, OrderBook& orders, Queues& queues, Accounting& accounting)
      : floor_(floor), orders_(orders), queues_(queues), accounting_(accounting) {}

  /// Sends the transfer batches that are full, now that the pieces before `through` are done.
  void send_full(Lot& lot, int through);
  /// Sends on a lot that is through its setup: whole, or what is left of it.
  void send_on(Lot& lot) {
    if (lot.sheet->transfer_batch == 0) return orders_.move_on(lot);
    send_rest(lot);
  }
  /// Of the transfer batches that these events bring.
  void take_in(const std::vector<Event>& events) {
    for (std::size_t next = 0; any() && next < events.size(); ++next) {
      if (events[next].kind == Event::Kind::transfer_batch) arrive(events[next].index);
    }
  }
  bool any() const { return under_way_ > 0; }

 private:
  struct TransferBatch {
    int index = 0;
    Lot* to = nullptr;
    int end = 0;  ///< With it, the pieces before this one have come.
    bool is_last = false;
    std::vector<int> lost;
  };

  /// Fills the next transfer batch with pieces before `through`; true if it is full.
  static bool fill(Lot& lot, int through);
  void send_rest(Lot& lot);
  void send(Lot& lot, bool is_last);
  void send_first(Lot& lot);
  void arrive(int transfer_batch);

  FloorState& floor_;
  OrderBook& orders_;
  Queues& queues_;
  Accounting& accounting_;
  Recycled<TransferBatch> transfers_;
  std::int64_t under_way_ = 0;
};

}  // namespace shoptwin
