#pragma once

#include "scenarios/calibrate/writing/noted.hpp"
#include "scenarios/calibrate/writing/open_orders.hpp"

namespace shoptwin::calibration {

/// The orders of a forecast that starts at the log's end.
struct OrderBook {
  std::vector<OpenOrder> open;
  std::set<OrderId> gone;  ///< Those of the scenario that are no longer to be made.
};

/// Whether each of the group's machines begins with a copy of a tool that has a `count`. A further machine would need
/// further copies, which the shop may not have, so the group keeps its `count`.
bool has_counted_tools(const Shop& shop, const MachineGroup& group);
/// The machines that have rows, or all that the log names.
void write_machines(Noted& root, const Twin& twin, bool all);
/// Moves the start to the log's end, and gives the orders their progress.
void write_orders(Noted& root, const Twin& twin, const OrderBook& book);
/// Keeps what the scenario times from its start where it is, now that the start has moved.
void keep_dates(Noted& root, const Twin& twin);
/// The same for one order.
void keep_dates(Noted& order, const Twin& twin, OrderId id);

/// Like "Mon-Fri 06:00-14:00, Sat 06:00-12:00".
std::string shifts_text(const std::vector<Shift>& shifts);

}  // namespace shoptwin::calibration
