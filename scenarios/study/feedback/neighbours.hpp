#pragma once

#include "scenarios/study/feedback/readings.hpp"

namespace shoptwin {

/// Proposes schedules that differ a little from one that has been simulated, mostly where its critical chain runs.
class Neighbours {
 public:
  Neighbours(Trials& trials, const PlanPool& pool, const Prices& prices, Dice& dice)
      : problem_(trials.problem), book_(trials.book), pool_(pool), prices_(prices), dice_(dice) {}

  /// Nothing if the throw changed nothing.
  std::optional<Schedule> propose(const Trial& from);

 private:
  const Visit* aim(bool blocked);
  bool change_plans();
  bool change_plan(OrderId order, int setup);
  bool change_arrivals();
  const Route* from_pool(PartId part, const Route* present, double pieces);
  const Route* on_other_machine(PartId part, const Route* present, int setup, double pieces);
  void set_route(OrderId order, const Route* route);
  bool reorder();
  void move_turn(int from, int to, bool whole_order);
  void impose_turns();

  const Problem& problem_;
  RouteBook& book_;
  const PlanPool& pool_;
  const Prices& prices_;
  Dice& dice_;

  const Trial* from_ = nullptr;
  std::vector<int> chain_;
  Schedule schedule_;
  std::vector<Turn> turns_;  ///< All starts in their order, as this proposal wants them.
  bool ordered_ = false;     ///< They are imposed, as a preference or
  bool strict_ = false;      ///< as sequences.
};

}  // namespace shoptwin
