#pragma once

#include "sim/floor/queues.hpp"

namespace shoptwin {

/// Orders and their lots between machines: releases, arrivals, moves and completions.
class OrderBook {
 public:
  OrderBook(FloorState& floor, Queues& queues, Sequences& sequences);

  /// Releases the named orders that are due. The result is the part-done lots, which belong on a machine.
  std::vector<Lot*> release_due();
  void arrive(int stream);
  /// Sends a lot that has left its machine to its next queue, or completes it.
  void move_on(Lot& lot);
  void end_move(Lot& lot);
  /// Sends on the lots that these events bring back from the step at which they were away.
  void take_back(const std::vector<Event>& events);

  bool all_done() const { return open_ == 0 && unreleased_.empty(); }
  bool any_open() const { return open_ > 0; }
  /// A named order has yet to be released, or a lot is between machines or away.
  bool more_coming() const { return !unreleased_.empty() || moving_ > 0; }
  /// Counts the orders that are open at the window's end.
  void finish();

 private:
  struct Stream {
    std::uint64_t key;
    int number = 0;
  };

  /// `promise` runs from the release to the due date.
  OpenOrder& open(const Order& terms, const Route* route, Period promise, std::uint64_t key);
  Lot& make_lot(OpenOrder& order, int pieces);
  /// Puts a named order's new lot where its progress has it; true if that is on a machine, which is left to the caller.
  bool place_new(Lot& lot);
  /// Passes over the setups in which the lot has no pieces to do; false if there is no other.
  bool skip_to_work(Lot& lot);
  void send_away(Lot& lot);
  void book_absence(Lot& lot);
  void plan_arrival(int stream);
  void finish_lot(Lot& lot);
  /// True if it is late, which an order without a good piece always is.
  bool count_lateness(Instant due, bool all_scrapped);
  void count_lateness(const OpenOrder& order);

  FloorState& floor_;
  Queues& queues_;
  Sequences& sequences_;
  Recycled<OpenOrder> orders_;
  std::vector<OrderId> unreleased_;  ///< The next is the last.
  std::vector<Stream> streams_;
  std::vector<Instant> next_arrival_;
  std::int64_t open_ = 0;
  std::int64_t moving_ = 0;
  Instant last_completion_{};
};

}  // namespace shoptwin
