#pragma once

#include <map>

#include "planner/search/planner.hpp"
#include "sim/model/shop.hpp"

namespace shoptwin {

/// A plan in use, with where it came from and how good it is known to be.
struct UsedPlan {
  Plan plan;
  std::string algorithm;  ///< An algorithm's name, or `given`, or `feedback`.
  double lower_bound = 0;
  bool optimal = false;
  std::vector<Milestone> history;
};

/// The plans of a run: a part's, and those of orders that have their own.
struct Plans {
  std::map<PartId, UsedPlan> of_parts;
  std::map<OrderId, UsedPlan> of_orders;

  const Plan& of(const Shop& shop, OrderId order) const {
    const auto own = of_orders.find(order);
    return own != of_orders.end() ? own->second.plan : of_parts.at(shop.orders[order].part).plan;
  }
  /// The plan of an order's own routing is kept as that order's.
  const UsedPlan& of(const Shop& shop, PartId part) const {
    return shop.parts[part].owner ? of_orders.at(shop.parts[part].owner) : of_parts.at(part);
  }
};

}  // namespace shoptwin
