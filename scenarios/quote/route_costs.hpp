#pragma once

#include <optional>
#include <vector>

#include "scenarios/quote/lot_alone.hpp"

namespace shoptwin {

/// Whether a cost is worked out by `LotAlone::cost`, or by its quick `mean_cost`.
enum class Costing : bool { simulated, on_means };

/// Whether the first cost is lower by more than the binary dust of their sums.
bool is_cheaper(double cost, double other);

/// The plans that have been found for a part, by route, and what any quantity costs with them.
class RouteCosts {
 public:
  /// With a lot size, the pieces that are begun are split into such lots. Each of them is costed alone.
  RouteCosts(const Shop& shop, PartId part, std::optional<int> lot_size);

  /// Gives the number of the plan's route. The plan must be valid.
  int add(const Plan& plan);
  int routes() const { return count_of(plans_); }
  /// One of the route's plans, for its machines.
  const Plan& any_plan(int route) const { return plans_[route].front(); }

  /// The quantity over the plan's mean yield, rounded up.
  int pieces_to_begin(const Plan& plan, int quantity) const;
  /// The size of the first lot.
  int lot_size_for(int pieces_begun) const { return std::min(pieces_begun, lot_size_.value_or(pieces_begun)); }
  /// Setup by setup, for all lots together.
  std::vector<OwnCost> setup_costs(const Plan& plan, int pieces_begun, Costing costing = Costing::simulated);

  /// The cheapest of the route's plans, and its cost without the `one_time_cost`.
  const Plan& plan_for(int route, int quantity);
  double cost(int route, int quantity, Costing costing);
  /// The cheapest route first, and of equal ones that with fewer setups. Simulated, it has only the first few.
  std::vector<int> ranked(int quantity, Costing costing);

 private:
  double cost_of(const Plan& plan, int quantity, Costing costing);

  const Product& part_;
  std::optional<int> lot_size_;
  LotAlone alone_;
  std::vector<std::vector<Plan>> plans_;
};

}  // namespace shoptwin
