#pragma once

#include "sim/floor/ranking.hpp"
#include "sim/routes.hpp"

namespace shoptwin {

/// An order that has been released.
struct OpenOrder {
  int index = 0;
  const Order* terms = nullptr;
  OrderId named;   ///< None for an arrival.
  int source = 0;  ///< As in Stretch::order.
  int number = 0;  ///< Within its stream.
  const Route* route = nullptr;
  Instant release{};
  Instant due{};
  std::uint64_t key = 0;  ///< For its draws.
  int lots_made = 0;
  int pieces_made = 0;
  int lots_left = 0;
  OrderOutcome outcome;
};

/// Pieces of one order that travel together.
struct Lot {
  enum class Where : char { gone, away, moving, queue, machine };

  Rank rank;
  int index = 0;
  Where where = Where::gone;
  OpenOrder* order = nullptr;
  const SetupSheet* sheet = nullptr;
  int number = 0;
  int setup = 0;
  int first_piece = 0;          ///< Pieces are numbered within the order, so that the lot size changes no draw.
  int size = 0;                 ///< The pieces that it began with; they keep their numbers.
  int pieces = 0;               ///< Those not scrapped.
  std::vector<bool> scrapped;   ///< Empty until one is.
  std::uint64_t key = 0;        ///< For what is drawn once for the lot.
  std::uint64_t piece_key = 0;  ///< For what is drawn for each piece; the same for all lots of an order.
  int seat = -1;                ///< In its kit's queue; -1 where a sequence lists it.
  int kind_seat = -1;           ///< In the queue of its kind of setup.
  int visit = -1;
  Instant left{};  ///< When it left its last machine.
  bool keeps_account = false;
  TimeAccount account;
  std::vector<Duration> waits_at_entry;

  bool holds(int piece) const { return pieces == size || !scrapped[piece]; }
  void scrap(int piece) {
    scrapped.resize(size);
    scrapped[piece] = true;
    --pieces;
    ++order->outcome.scrapped;
  }
  /// The pieces that were through a setup at the start. They are its first, and none of them is scrapped.
  int done_before(int at_setup) const { return order->terms->done_in(number, at_setup); }
  int pieces_left() const { return pieces - done_before(setup); }
};

}  // namespace shoptwin
