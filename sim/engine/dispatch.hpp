#pragma once

#include "sim/engine/jobs.hpp"
#include "sim/engine/matching.hpp"

namespace shoptwin {

/// Starts lots in the order of their ranks across the whole shop. Matching says which each group would take.
class Dispatch {
 public:
  Dispatch(FloorState& floor, Queues& queues, Resources& resources, const Loads& loads, Jobs& jobs, Pools& pools,
           Stations& stations, const PoolRoom& room)
      : floor_(floor),
        queues_(queues),
        resources_(resources),
        loads_(loads),
        jobs_(jobs),
        pools_(pools),
        stations_(stations),
        matching_(floor, queues, charges_, room) {}

  /// Starts every inspection and then every lot that can start, best rank across the shop first. Only then do lots get
  /// spare resources, and further pallets.
  void start_lots() {
    start_in_rank_order();
    while (resources_.hand_out_spares() || (pools_.any() && fill_up_pools())) {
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
  /// Lets one lot change a further pallet over, or else sends one tombstone off with free faces. False if neither can
  /// be.
  bool fill_up_pools();
  Machine& choose_machine(const Lot& lot);
  void leave_queue(Lot& lot, GroupId to);
  void start(Lot& lot);
  void start_inspections();

  FloorState& floor_;
  Queues& queues_;
  Resources& resources_;
  const Loads& loads_;
  Jobs& jobs_;
  Pools& pools_;
  Stations& stations_;
  Charges charges_{floor_, queues_};
  Matching matching_;
  std::vector<Contender> contenders_;  ///< A heap.
};

}  // namespace shoptwin
