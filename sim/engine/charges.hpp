#pragma once

#include "sim/engine/queues.hpp"

namespace shoptwin {

/// Decides which of the lots that wait for a furnace go in together, and when.
class Charges {
 public:
  Charges(FloorState& floor, const Queues& queues);

  /// The lot that leads the first charge that is ready. If none is, the group is touched again when one will be.
  Queues::Candidate first(const Group& group);
  /// Whether the lot is the first of its recipe there, and their charge is ready.
  bool leads_ready_charge(const Lot& lot, const Group& group) const;
  /// The lots that join one which leads, in rank order.
  std::vector<Lot*> company_of(const Lot& leader, const Group& group) const;
  /// A furnace takes other groups' lots only while those groups have no room, so it must look again whenever that may
  /// have changed.
  void touch_those_with_guests() {
    for (Group* host : hosts_) {
      if (queues_.has_guests(*host)) floor_.touch(*host);
    }
  }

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
  std::vector<Group*> hosts_;             ///< Furnaces that are alternates.
  std::map<GroupId, Instant> next_look_;  ///< For which an event has been set.
};

/// The pieces of the leading lot from the first up to, but not including, the second.
using PieceRange = std::pair<int, int>;

/// What one of the leading lot's steps takes for the whole charge.
Duration length_in_charge(const SetupStep& step, const Lot& leader, const Machine& machine, PieceRange load,
                          const FloorState& floor);

}  // namespace shoptwin
