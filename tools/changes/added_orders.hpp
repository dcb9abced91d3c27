#pragma once

// An order that was added in the page comes into the ERP system's export sooner or later, and must then count once.

#include <functional>

#include "tools/changes/change.hpp"

namespace shoptwin::changes {

/// What is left of an added order once the export has `row` for it: only what gives the order its place in the queues.
/// `added` is the order as the change would add it, and `shop` the scenario's tree.
Effect place_for_exported(const Node& added, const Node& row, const Node& shop);

/// An edit as several changes: a booking for each order that it adds, and an edit for the rest. Each order can then
/// leave by itself. All keep the edit's further keys.
std::vector<Json> with_orders_apart(const Json& edit, const std::function<bool(const Node& order)>& is_added);

/// The names of the orders in `files` for the same part as `added`, those with its quantity first.
std::vector<std::string> orders_like(const Node& added, const Node& files);

}  // namespace shoptwin::changes
