#pragma once

#include "sim/engine/state.hpp"

namespace shoptwin {

/// The time that lots spend by the clock, holding nothing: away or resting at the start, waiting after a setup, and
/// moving or held back before the next.
class Journeys {
 public:
  explicit Journeys(FloorState& floor) : floor_(floor) {}

  // Each gives false if it would take no time, and otherwise sets the event that ends it.
  bool send_away(Lot& lot) { return begin(lot, Lot::Where::away, lot.order->terms->back - floor_.now); }
  /// Before its first queue, for what is left of a wait that began before the start.
  bool begin_rest(Lot& lot) {
    return begin(lot, Lot::Where::resting,
                 wait_of(*lot.order, lot.order->terms->wait_left, key_for(lot.order->key, Purpose::wait_left)));
  }
  /// Before a queue that it does not reach by a move, until its order's material has come and its `not_before` for that
  /// setup is past. A lot that has begun the setup is past holding.
  bool begin_hold(Lot& lot) {
    return lot.done_before(lot.setup) == 0 && begin(lot, Lot::Where::moving, hold_left(lot));
  }
  bool begin_wait(Lot& lot) { return lot.pieces > 0 && begin(lot, Lot::Where::waiting, longest_wait(lot, lot.key)); }
  /// From the sheet that it has done to the one that it has now.
  bool begin_move(Lot& lot, const SetupSheet& from) {
    return begin(lot, Lot::Where::moving, std::max(hold_left(lot), move_between(from, *lot.sheet, lot.key)));
  }
  /// The wait after its setup and the move together, as drawn from the lot's or a transfer batch's key.
  Duration time_to(const Lot& lot, const SetupSheet& to, std::uint64_t owner) const {
    return longest_wait(lot, owner) + move_between(*lot.sheet, to, owner);
  }

  void end(Lot& lot) {
    --under_way_;
    book(lot);
  }
  /// Books a lot's time up to now, if it is on a journey.
  void book(Lot& lot) const;
  bool any() const { return under_way_ > 0; }

 private:
  Duration hold_left(const Lot& lot) const {
    const Order& terms = *lot.order->terms;
    return std::max(terms.held_until(lot.setup), terms.material_date) - floor_.now;
  }
  Duration longest(std::uint64_t owner, std::span<const SetupStep::Drawn> times) const;
  Duration longest_wait(const Lot& lot, std::uint64_t owner) const;
  Duration wait_of(const OpenOrder& order, const RandomDuration& wait, std::uint64_t key) const;
  Duration move_between(const SetupSheet& from, const SetupSheet& to, std::uint64_t owner) const;
  bool begin(Lot& lot, Lot::Where where, Duration length);

  FloorState& floor_;
  std::int64_t under_way_ = 0;
};

}  // namespace shoptwin
