#pragma once

#include "scenarios/calibrate/twin.hpp"

namespace shoptwin::calibration {

/// A step of a routing that is to be written.
struct RouteStep {
  Standard standard;  ///< None for one that only the log has.
  /// On each of its candidates, the planned one first. Empty for a standard that keeps its own.
  std::vector<StepId> on;
  double share = 1;  ///< Of the order's pieces.
  const Passage* passage = nullptr;
};
using Routing = std::vector<RouteStep>;

/// The step that waits are learned for; none for a standard without rows.
StepId step_of(const Twin& twin, NameId part, const RouteStep& step);
Routing routing_of(const Route& route);
/// The scenario's, or else the usual one; empty if there is neither.
Routing routing_of(const Twin& twin, NameId part);

/// An order as it stands at the log's end.
struct OpenOrder {
  LogOrderId id;
  int quantity = 1;
  Instant release{};
  Routing routing;
  bool has_own_routing = false;
  int steps_over = 0;
  std::vector<int> through;  ///< Pieces, for each step.
  Instant back = kNever;
  std::optional<Wait> wait_left;
};

/// What an ERP system would have known of an order's future.
struct Outlook {
  int quantity = 1;
  Instant first_start{};
  std::vector<Steps::Found> steps;  ///< Those that begin after the log's end, in that order.
};

/// Even one that seems complete is given something to do. Without an outlook it has begun.
OpenOrder open_order(Twin& twin, LogOrderId order, const Outlook* outlook = nullptr);

}  // namespace shoptwin::calibration
