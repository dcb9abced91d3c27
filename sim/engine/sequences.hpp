#pragma once

#include "sim/engine/state.hpp"

namespace shoptwin {

/// The schedule's sequences and preference, resolved to single lots, and how far each sequence has come.
class Sequences {
 public:
  struct Entry {
    OrderSetup listed_setup;
    Lot* waiting = nullptr;
    bool struck = false;
  };

  explicit Sequences(const FloorState& floor);

  /// The lot's place in the preference at its present setup; behind all places if it has none. A remade lot has that
  /// of its order's last.
  int preference(const Lot& lot) const {
    if (preference_.empty() || !lot.order->named) return kUnlisted;
    return preference_[slot(lot.order->named, lot.remade ? lot.order->terms->lots() - 1 : lot.number, lot.setup)];
  }
  /// Whether a sequence names the lot's present setup, for this lot or another of its order.
  bool pins(const Lot& lot) const {
    return !named_.empty() && lot.order->named && named_[slot(lot.order->named, 0, lot.setup)];
  }
  /// Notes a lot that joins a queue; false if the group's sequence does not list it.
  bool arrives(Lot& lot);
  /// Takes one of the lot's setups off its sequence: it has started, or the lot has no pieces left for it.
  void strike(const Lot& lot, int setup);
  /// What the group must take next, or null once its sequence is through.
  const Entry* next(GroupId group) const {
    return to_start_.empty() || to_start_[group].empty() ? nullptr : &to_start_[group].back();
  }
  /// All that it has yet to take, from the last to the next. Those that are struck do not count.
  std::span<const Entry> rest(GroupId group) const {
    return to_start_.empty() ? std::span<const Entry>() : to_start_[group];
  }

 private:
  static constexpr int kUnlisted = 1 << 30;

  int slot(OrderId order, int lot, int setup) const {
    return first_slot_[order] + lot * count_of(floor_.schedule.routes[order]->sheets) + setup;
  }
  int sequence_place(const Lot& lot, int setup) const {
    return sequence_place_.empty() || !lot.order->named || lot.remade
               ? kUnlisted
               : sequence_place_[slot(lot.order->named, lot.number, setup)];
  }
  std::vector<int> slots_of(const std::vector<OrderSetup>& listed_setups, std::vector<int>& listed) const;

  const FloorState& floor_;
  Table<OrderId, int> first_slot_;
  std::vector<int> preference_;
  std::vector<int> sequence_place_;
  std::vector<bool> named_;                      ///< By the slots of orders' first lots.
  Table<GroupId, std::vector<Entry>> to_start_;  ///< The next is the last.
};

}  // namespace shoptwin
