#pragma once

#include "sim/engine/queues.hpp"

namespace shoptwin {

/// Decides which of the lots that wait for a furnace go in together, and when.
class Charges {
 public:
  Charges(FloorState& floor, const Queues& queues) : floor_(floor), queues_(queues) {}

  /// The lots that lead the charges that are ready. If none is, the group is touched again when one will be.
  std::vector<Lot*> leaders(const Group& group);
  /// Whether the lot is the first of its recipe there, and their charge is ready.
  bool leads_ready_charge(const Lot& lot, const Group& group) const;
  /// The lots that join one which leads, in rank order.
  std::vector<Lot*> company_of(const Lot& leader, const Group& group) const;

 private:
  /// The lots of one recipe that wait for a group.
  struct Recipe {
    Lot* leader = nullptr;
    std::int64_t pieces = 0;
    Instant queued = kNever;  ///< The earliest.
  };

  std::vector<Lot*> waiting_for(const Group& group) const;
  /// By their sheets' kind.
  std::map<int, Recipe> recipes_at(const Group& group) const;
  static Instant ready_at(const Recipe& recipe, const Group& group);

  FloorState& floor_;
  const Queues& queues_;
  std::map<GroupId, Instant> next_look_;  ///< For which an event has been set.
};

/// The pieces of the leading lot from the first up to, but not including, the second.
using PieceRange = std::pair<int, int>;

/// What one of the leading lot's steps takes for the whole charge.
Duration length_in_charge(const SetupStep& step, const Lot& leader, const Machine& machine, PieceRange load,
                          const FloorState& floor);

}  // namespace shoptwin
