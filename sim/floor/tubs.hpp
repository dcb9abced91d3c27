#pragma once

#include "sim/floor/order_book.hpp"

namespace shoptwin {

/// Sends a lot's finished pieces ahead of it, tub by tub. The first tub travels as a lot of its own; the others only
/// bring that lot more pieces, and word of those that were scrapped.
class Tubs {
 public:
  Tubs(FloorState& floor, OrderBook& orders, Queues& queues, Accounting& accounting)
      : floor_(floor), orders_(orders), queues_(queues), accounting_(accounting) {}

  /// Sends the tubs that are full, now that the pieces before `through` are done.
  void send_full(Lot& lot, int through);
  /// Sends on a lot that is through its setup: whole, or what is left of it.
  void send_on(Lot& lot) {
    if (lot.sheet->tub == 0) return orders_.move_on(lot);
    send_rest(lot);
  }
  /// Of the tubs that these events bring.
  void take_in(const std::vector<Event>& events) {
    for (std::size_t next = 0; any() && next < events.size(); ++next) {
      if (events[next].kind == Event::Kind::tub) arrive(events[next].index);
    }
  }
  bool any() const { return under_way_ > 0; }

 private:
  struct Tub {
    int index = 0;
    Lot* to = nullptr;
    int end = 0;  ///< With it, the pieces before this one have come.
    bool is_last = false;
    std::vector<int> lost;
  };

  static bool sends_tubs(const Lot& lot) {
    return lot.sheet->tub > 0 && lot.setup + 1 < count_of(lot.order->route->sheets);
  }
  /// Fills the next tub with pieces before `through`; true if it is full.
  static bool fill(Lot& lot, int through);
  void send_rest(Lot& lot);
  void send(Lot& lot, bool is_last);
  void send_first(Lot& lot);
  void arrive(int tub);

  FloorState& floor_;
  OrderBook& orders_;
  Queues& queues_;
  Accounting& accounting_;
  Recycled<Tub> tubs_;
  std::int64_t under_way_ = 0;
};

}  // namespace shoptwin
