#pragma once

#include "sim/engine/event_clock.hpp"
#include "sim/engine/ranking.hpp"
#include "sim/model/routes.hpp"

namespace shoptwin {

/// An order that has been released.
struct OpenOrder {
  int index = 0;
  const Order* terms = nullptr;
  OrderId named{};  ///< None for an arrival.
  int source = 0;   ///< As in Stretch::order.
  int number = 0;   ///< Within its stream.
  const Route* route = nullptr;
  Instant release{};
  Instant due{};
  std::uint64_t key = 0;  ///< For its random samples.
  int lots_made = 0;
  std::int64_t pieces_made = 0;
  int lots_left = 0;
  OrderOutcome outcome{};
  int remakes = 0;
  Instant remaking_since{};

  /// "WO-7", or "walk-in#12" for an arrival.
  std::string name() const { return named ? terms->name : terms->name + "#" + std::to_string(number + 1); }
};

struct Lot;
struct Machine;
struct SideTask;

/// Where a lot sends transfer batches ahead, it is in several setups at once, and is a Lot in each. The one behind ends
/// with its setup, and the one ahead goes on.
struct TransferLinks {
  // Of the one ahead.
  bool more_to_come = false;
  bool from_pallet_pool = false;  ///< They come from one, perhaps by way of other machines.
  int come = 0;  ///< While there is: the pieces before this one have come, or are known to be scrapped.
  // Of the one behind.
  Lot* ahead = nullptr;
  int sent = 0;     ///< Transfer batches.
  int counted = 0;  ///< The pieces before this one are in those, or are the `filled` of the next.
  int filled = 0;
  Instant last_arrival{};
  std::vector<int> lost;  ///< Pieces scrapped since the last transfer batch went.
};

struct NextLoad {
  int pieces = 0;  ///< 0 after a lot's last load.
  int end = 0;     ///< They lie before this one.
};

/// Pieces of one order that travel together.
struct Lot {
  enum class Where : char { gone, away, resting, waiting, moving, queue, machine };

  Rank rank;
  int index = 0;
  Where where = Where::gone;
  OpenOrder* order = nullptr;
  const SetupSheet* sheet = nullptr;  ///< The planned group's, until it starts on an alternate.
  int number = 0;
  int setup = 0;
  bool remade = false;
  bool had_begun = false;        ///< Its order was in progress at the start, and it is not remade.
  std::int64_t first_piece = 0;  ///< Pieces are numbered within the order, so that the lot size changes no draw.
  int size = 0;                  ///< The pieces that it began with; they keep their numbers.
  int pieces = 0;                ///< Those not scrapped.
  std::vector<bool> scrapped;    ///< Empty until one is.
  int scrapped_below = 0;        ///< No piece from this one on is.
  std::uint64_t key = 0;         ///< For what is drawn once for the lot.
  std::uint64_t piece_key = 0;   ///< For what is drawn for each piece; the same for all lots of an order.
  int kit = 0;                   ///< In whose line it queues.
  std::optional<Seat> seat;      ///< In that line; none where a sequence lists it.
  std::vector<std::pair<int, Seat>>
      kind_seats;   ///< Under `same-setup` and `atc`: each kind that it could follow, and its seat there.
  Seat sheet_seat;  ///< Under `least-changeover`, among those of its line that have the same setup.
  SideTask* preparation = nullptr;                      ///< While it is in a queue and has yet to be prepared.
  EventClock::Ticket patience = EventClock::kNoTicket;  ///< For when it may go to an alternate.

  int visit = -1;
  Machine* machine = nullptr;  ///< While it is on one.
  int scrapped_here = 0;       ///< On that machine.
  Instant taken_on{};          ///< By that machine.
  std::vector<std::uint64_t>
      scrapped_by;  ///< If its setup has `purchases`: for each piece scrapped there, the operation's key.
  Instant left{};   ///< When its absence, wait or move began.
  bool keeps_account = false;
  TimeAccount account;
  std::vector<Duration> waits_at_entry;
  TransferLinks transfers;
  Rank rank_if_set_up;  ///< Under the rules that favour that.

  /// As in Stretch::number.
  int number_in_timeline() const { return order->named ? number : order->number; }
  bool holds(int piece) const { return piece >= scrapped_below || !scrapped[piece]; }
  void scrap(int piece) {
    lose(piece);
    ++scrapped_here;
    ++order->outcome.scrapped;
  }
  /// Of a piece that was scrapped here or in an earlier setup.
  void lose(int piece) {
    scrapped.resize(size);
    scrapped[piece] = true;
    scrapped_below = std::max(scrapped_below, piece + 1);
    --pieces;
    if (transfers.ahead != nullptr) transfers.lost.push_back(piece);
  }
  /// What is drawn for one piece, or for the load that it is the first of.
  std::uint64_t key_for_piece(int piece, std::uint64_t operation, Purpose purpose) const {
    return key_for(piece_key ^ operation, purpose, first_piece + piece);
  }
  /// The pieces that were through a setup at the start. They are its first, and none of them is scrapped.
  int done_before(int at_setup) const { return had_begun ? order->terms->done_in(number, at_setup) : 0; }
  int pieces_left() const { return pieces - done_before(setup); }
  bool sends_transfer_batches() const {
    return sheet->transfer_batch > 0 && setup + 1 < count_of(order->route->sheets);
  }
  bool awaits_pallet_pool() const { return transfers.more_to_come && transfers.from_pallet_pool; }
  /// The load of at most `most` pieces that begins with a given one, if its pieces have all come.
  std::optional<NextLoad> load_from(int first, int most) const {
    const int come = transfers.more_to_come ? transfers.come : size;
    NextLoad load{0, first};
    for (; load.end < come && load.pieces < most; ++load.end) load.pieces += holds(load.end) ? 1 : 0;
    return load.pieces == most || !transfers.more_to_come ? std::optional(load) : std::nullopt;
  }
};

}  // namespace shoptwin
