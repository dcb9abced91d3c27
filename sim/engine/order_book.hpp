#pragma once

#include "sim/engine/assemblies.hpp"
#include "sim/engine/journeys.hpp"
#include "sim/engine/queues.hpp"
#include "sim/engine/releases.hpp"

namespace shoptwin {

/// The orders in the shop: it makes their lots, sends those from setup to setup, and completes or remakes the orders.
class OrderBook {
 public:
  OrderBook(FloorState& floor, Queues& queues, Sequences& sequences)
      : floor_(floor), queues_(queues), sequences_(sequences) {}

  /// Releases the named orders that are due. The result is the part-done lots, which belong on a machine.
  std::vector<Lot*> release_due();
  void arrive(int stream);
  /// Takes a lot that is through its setup to its wait, its next queue or its end.
  void move_on(Lot& lot);
  void end_move(Lot& lot);
  /// Sends on the lots that these events bring back from a wait, or from the step at which they were away.
  void take_back(const std::vector<Event>& events);

  const Journeys& journeys() const { return journeys_; }
  bool all_done() const { return open_ == 0 && releases_.unreleased().empty() && !releases_.any_to_arrive(); }
  bool any_open() const { return open_ > 0; }
  /// A named order has yet to be released, or a lot is on a journey.
  bool more_coming() const { return !releases_.unreleased().empty() || journeys_.any(); }
  /// Counts the orders that are open at the window's end.
  void finish();

 private:
  OpenOrder& open(const OpenOrder& released);
  /// Makes a named order's lots and puts them where its progress has them, but for those that belong on a machine.
  std::vector<Lot*> enter(OpenOrder& order, OrderId waited_for, int visit_before);
  void enter_freed_orders();
  /// Its time before the start, and then until now in waiting for another order.
  TimeAccount account_before_entry(const OpenOrder& order, OrderId waited_for) const;
  Lot& make_lot(OpenOrder& order, int pieces, int setup);
  /// Passes over the setups in which the lot has no pieces to do; false if there is no other.
  bool skip_to_work(Lot& lot);
  void leave_setup(Lot& lot);
  /// Puts the lot in the queue of its setup, as soon as its order's material and `not_before` allow.
  void queue_or_hold(Lot& lot);
  void finish_lot(Lot& lot);
  void remake(OpenOrder& order, int visit_before);
  void complete(OpenOrder& order, int last_visit);
  void book_remaking(const OpenOrder& order);
  void stop_for_scrap(const OpenOrder& order, std::string obstacle);
  /// True if it is late, which an order without a good piece always is.
  bool count_lateness(Instant due, bool all_scrapped);
  void count_lateness(const OpenOrder& order);

  FloorState& floor_;
  Queues& queues_;
  Sequences& sequences_;
  Releases releases_{floor_};
  Journeys journeys_{floor_};
  Assemblies assemblies_{floor_};
  Recycled<OpenOrder> orders_;
  std::int64_t open_ = 0;
  bool entering_freed_ = false;
  Instant last_completion_{};
};

}  // namespace shoptwin
