#pragma once

#include "sim/model/schedule.hpp"

namespace shoptwin {

/// The orders and setups, sorted, whose part-done lot is on a machine at the start. Such lots take machines, fixtures
/// and tools in file order. Those for which one is lacking, or whose order waits for another, were interrupted, and
/// queue like any other.
std::vector<OrderSetup> lots_on_machines(const RouteBook& book, const Schedule& schedule);

}  // namespace shoptwin
