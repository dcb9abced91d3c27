#pragma once

#include "sim/engine/charges.hpp"
#include "sim/engine/pools/pool_room.hpp"

namespace shoptwin {

/// Matches lots and machines: which lot a group would take next, and where a lot would go.
class Matching {
 public:
  Matching(FloorState& floor, Queues& queues, Charges& charges, const PoolRoom& pools);

  /// The lot that the group would start now. For a pool it may be one that has begun, and would load its next pallet.
  Queues::Candidate candidate(const Group& group) {
    if (group.spec->pool == 0 && queues_.empty(group)) return {};
    if (!group.has_room()) return group.spec->pool > 0 ? best_of_begun(group) : Queues::Candidate();
    return goes_by_changeover_ || group.spec->charge || group.looks_at_pieces() ? best_of_many(group)
                                                                                : queues_.first(group);
  }
  /// Of the lots that have begun in a pool of the group, the first that could change a further pallet over.
  Queues::Candidate candidate_for_further_pallet(const Group& group);
  /// Some groups take other groups' lots only while those groups cannot, so they must look again whenever that may have
  /// changed.
  void touch_those_with_guests() {
    for (Group* host : hosts_) {
      if (queues_.has_guests(*host)) floor_.touch(*host);
    }
  }

  /// The planned group if it can take the lot, and otherwise the best alternate that can.
  const SetupSheet& choose_group(const Lot& lot) const {
    return floor_.book.kits()[lot.kit].alternates.empty() ? *lot.sheet : choose_among_alternates(lot);
  }
  /// Null in an unlimited group, which hires a new one.
  Machine* choose_machine(const SetupSheet& sheet) const;
  /// One that is set up for that kind, if the group has one.
  static Machine& best_member(const Group& group, std::optional<int> kind);

 private:
  /// Whether a lot that has begun would need a pallet besides those that are set up for it.
  enum class Pallets : bool { own, further };

  /// For a group whose choice depends on more than the ranks in its queue.
  Queues::Candidate best_of_many(const Group& group);
  /// For a group that takes no new lot now. A pool that is leaving still loads those that it has begun.
  Queues::Candidate best_of_begun(const Group& group);
  /// Makes the lot the group's `best` if it ranks higher. `machine` is the one that it would get.
  void consider(Lot& lot, const SetupSheet& sheet, const Machine* machine, Queues::Candidate& best);
  void consider_queued(Lot& lot, const Group& group, Queues::Candidate& best);
  void consider_begun(const Group& group, Pallets pallets, Queues::Candidate& best);
  bool can_load_next(const BegunLot& begun, Pallets pallets) const;
  /// Of the begun lots that a sequence puts ahead of all others, the first that can be loaded; null if there is none.
  Lot* first_in_sequence(const Group& group, Pallets pallets) const;
  /// Whether enough of its pieces have come for it to start there.
  bool has_its_pieces(const Lot& lot, const SetupSheet& sheet) const;

  const SetupSheet& choose_among_alternates(const Lot& lot) const;
  bool can_take(const Group& group, const Lot& lot) const;
  static bool is_set_up(const Machine* machine, const SetupSheet& sheet);
  /// The mean of all that would have to be done on that machine now, before the setup can run.
  Duration mean_changeover(const Machine* machine, const SetupSheet& sheet) const;
  /// With any changeover that the group's best machine would need now.
  Duration mean_time(const Lot& lot, const SetupSheet& sheet) const;

  FloorState& floor_;
  Queues& queues_;
  Charges& charges_;
  const PoolRoom& pools_;
  bool goes_by_changeover_;
  std::vector<Group*> hosts_;
  Table<GroupId, Rank> ranks_;  ///< Under `least-changeover`, that of each group's candidate.
};

}  // namespace shoptwin
