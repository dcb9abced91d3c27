#pragma once

#include "sim/engine/charges.hpp"
#include "sim/engine/jobs.hpp"

namespace shoptwin {

/// Decides which lot starts next, and on which machine.
class Dispatch {
 public:
  Dispatch(FloorState& floor, Queues& queues, Resources& resources, const Loads& loads, Jobs& jobs)
      : floor_(floor), queues_(queues), resources_(resources), loads_(loads), jobs_(jobs) {}

  /// Starts every inspection and then every lot that can start, best rank across the shop first. Only then do lots get
  /// spare resources.
  void start_lots() {
    start_in_rank_order();
    while (resources_.hand_out_spares()) {
      jobs_.go_on();
      start_in_rank_order();
    }
  }
  /// Puts the lots that are part done at the start on their machines.
  void place_in_progress(const std::vector<Lot*>& lots);

 private:
  /// A group whose candidate was not the best when it was last looked at.
  struct Contender {
    Rank rank;
    Group* group;
  };
  struct Behind {
    Instant now;
    bool operator()(const Contender& a, const Contender& b) const;
  };

  void start_in_rank_order();
  /// The lot with the best rank in the shop that can start now; null if there is none.
  Lot* best_to_start();
  void contend(Queues::Candidate found, Group& group);
  Queues::Candidate candidate(const Group& group);
  bool can_take(const Group& group, const Lot& lot) const;
  /// The planned group if it can take the lot, and otherwise the quickest alternate that can.
  const SetupSheet* choose_group(const Lot& lot) const;
  /// With any changeover that the group's best machine would need now.
  Duration mean_time(const Lot& lot, const SetupSheet& sheet) const;
  /// One that is set up for the sheet's kind, if it has one.
  static Machine& best_member(const Group& group, std::optional<int> kind);
  Machine& choose_machine(const Lot& lot);
  void leave_queue(Lot& lot, GroupId to);
  void start(Lot& lot);
  void start_inspections();

  FloorState& floor_;
  Queues& queues_;
  Resources& resources_;
  const Loads& loads_;
  Jobs& jobs_;
  Charges charges_{floor_, queues_};
  std::vector<Contender> contenders_;  ///< A heap.
};

}  // namespace shoptwin
