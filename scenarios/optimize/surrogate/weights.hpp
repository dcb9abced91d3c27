#pragma once

#include "scenarios/optimize/problem.hpp"

namespace shoptwin {

/// How much the search favours one plan of an order, and within it each group. The most favoured is taken.
struct PlanWeights {
  Plan plan;
  double favour = 0;
  /// For each setup: of the planned group, and then of its alternates. Empty until a search has weighed them.
  std::vector<std::vector<double>> groups{};

  template <class Archive>
  void serialize(Archive& archive) {
    archive(plan, favour, groups);
  }
};

struct OrderWeights {
  std::vector<PlanWeights> plans;  ///< The first is the one that it began with.
  std::vector<double> dates_s;     ///< For the setups of that plan.

  template <class Archive>
  void serialize(Archive& archive) {
    archive(plans, dates_s);
  }
};

/// What the evolution strategy has learnt so far. It is all numbers, so that what several searches have learnt can be
/// averaged.
struct Weights {
  std::vector<OrderWeights> orders;
  Duration pace{};  ///< From one setup of a lot to the next, on average. Mutations are measured in it.
  double fine = 1;

  /// Adds plans from the pool that are cheap at these prices, in place of those that are least favoured.
  void offer(const Problem& problem, const PlanPool& pool, const Prices& prices);
  Table<OrderId, std::vector<Plan>> plans() const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(orders, pace, fine);
  }
};

/// They all come from the same weights.
Weights mean_of(const std::vector<Weights>& all);

}  // namespace shoptwin
