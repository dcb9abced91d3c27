#pragma once

#include "scenarios/load/scenario.hpp"

namespace shoptwin {

/// What `optimize` recommends. As the section `advice` it binds only as far as it still fits, so it lasts beyond the
/// export that it was made for.
struct Advice {
  std::map<PartId, Plan> of_parts;
  std::map<OrderId, Plan> of_orders;
  /// Its sequence and preference hold only for the very same orders. Its dates, if any, stand in for them after that.
  Dispatching dispatching;
};

/// The overlay, with `simulation.dispatch`. `setups` has each order's number of setups.
Node advice_overlay(const Shop& shop, const Advice& advice, const Table<OrderId, int>& setups);

/// An overlay with its `plans`, its orders' `plan` and its lists moved under `advice`. Release 0.1 wrote them outside.
Node as_advice(const Node& overlay);

/// An order's pieces, counted once for each of so many setups that they have yet to pass.
double pieces_to_do(const Order& order, int setups);

}  // namespace shoptwin
