#pragma once

#include "scenarios/study/study.hpp"
#include "sim/schedule.hpp"

namespace shoptwin {

/// What the feedback loop is after, and what it may change.
struct Problem {
  Problem(const Run& run, ShopObjective aim, bool with_feedback);

  const Run& baseline;
  const Scenario& scenario;
  const Shop& shop;
  ShopObjective objective;
  /// False is for experiments: prices stay flat, and moves are not aimed.
  bool feedback;

  /// For each order, whether each setup of its plan must stay. It is empty where the whole plan may be exchanged.
  Table<OrderId, std::vector<bool>> settled;
  std::vector<OrderId> free_orders;   ///< Those of which something can change.
  std::vector<PartId> free_arrivals;  ///< Parts that arrive, and whose plan may be exchanged.
  std::vector<PartId> free_parts;     ///< Those worth planning again.
  Table<PartId, std::vector<OrderId>> free_orders_of;
  bool may_prefer = false;    ///< It may set `preference`.
  bool may_sequence = false;  ///< It may set `sequence`, which would override priorities and starve arrivals.
  /// One lot an order, single machines and nothing shared or ever closed: the makespan is a longest path.
  bool is_plain = false;

  bool may_exchange(OrderId order) const { return settled[order].empty(); }
  bool may_move(OrderId order, int setup) const { return settled[order].empty() || !settled[order][setup]; }
};

/// A way to run the shop, in the form that passes between processes: the plans that differ from the baseline's.
struct Candidate {
  std::map<OrderId, Plan> orders;
  std::map<PartId, Plan> arrivals;
  DispatchRule rule = DispatchRule::fifo;
  std::vector<std::vector<Turn>> sequence;
  std::vector<Turn> preference;

  bool operator==(const Candidate&) const = default;
  template <class Archive>
  void serialize(Archive& archive) {
    archive(orders, arrivals, rule, sequence, preference);
  }
};

/// The plans that the planner has offered for each part so far.
using PlanPool = std::map<PartId, std::vector<Plan>>;

}  // namespace shoptwin
