#pragma once

#include "scenarios/calibrate/writing/overlay.hpp"

namespace shoptwin::calibration {

/// For each order that has rows after a cut: all that a back-test may know of those.
using Outlooks = std::map<LogOrderId, Outlook>;
/// `whole` is the log as of its end, and the twin's is the same log as of the cut.
Outlooks outlooks_in(const Log& whole, Twin& twin);

/// The orders that are open at the cut, or begin within the window.
OrderBook orders_within(Twin& twin, const Outlooks& outlooks, Duration window);

/// Simulates the window with all that the twin has learned.
Run simulate_window(const Document& document, const Twin& twin, const OrderBook& book, Duration window,
                    const Execution& execution);

}  // namespace shoptwin::calibration
